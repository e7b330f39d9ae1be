import { expect } from 'vitest';
import { VirtualClock } from '../../../core/control/clock.ts';
import { GrblDrive } from '../../../core/drives/grbl/drive.ts';
import { grblMachine } from '../../emulators/grbl/index.js';
import { mill } from '../../support/machines.js';
import { Rig } from '../../support/rig.js';

export const FIRMWARES = ['grbl', 'grblHAL', 'FluidNC'];
/** One of the emulator's steps. */
export const STEP = 0.004;
/** As in the motion thread. */
const TICK_SECONDS = 0.002;
const TICKS_PER_STATUS = 8;

/** It parks at X0 Y0 Z0, which is 21 mm from the board's own zero. */
export function grblMill(changes, jointChanges) {
  const homing = { switchPosition: 21, parkPosition: 0, seekSpeed: 60, latchSpeed: 10 };
  const own = { connection: { type: 'grbl', port: 'emulated' }, safeZ: 15 };
  const tool = changes?.laser ? {} : { spindle: { maxRpm: 10_000, spinUpTime: 0.2 } };
  return mill({ ...own, ...tool, ...changes }, { min: -120, max: 20, homing, ...jointChanges });
}

/** A controller on the drive and an emulated board. It has only just opened the line. */
export class GrblRig extends Rig {
  patienceSeconds = 60;

  constructor({ profile = grblMill(), firmware, settings, board, cable, iron, ...options } = {}) {
    const clock = new VirtualClock(TICK_SECONDS);
    const machine = grblMachine(profile, clock, {
      firmware,
      settings: { 26: 10, ...settings },
      board,
      cable,
      iron: { position: [15, 16, 17, 0], ...iron },
    });
    super({ ...options, profile, clock, homed: false, drive: new GrblDrive(profile, clock, machine.cable.open) });
    Object.assign(this, machine);
    this.controller.tick();
  }

  get x() {
    return this.iron.truePosition[0];
  }

  /** A status costs more than a tick, so a condition that takes one is asked only now and then. */
  until(condition) {
    const holds = typeof condition === 'string' ? (status) => status.state === condition : condition;
    const start = this.clock.now();
    while (!(holds.length === 0 ? holds() : holds(this.status))) {
      if (this.clock.now() - start > this.patienceSeconds) {
        throw new Error(`still ${this.status.state}: ${this.status.notice}`);
      }
      for (let ticks = holds.length === 0 ? 1 : TICKS_PER_STATUS; ticks > 0; ticks--) {
        this.clock.advance();
        this.controller.tick();
      }
    }
    return this.clock.now() - start;
  }

  connect() {
    this.until(({ state }) => state !== 'connecting');
    return this.status;
  }

  /** After an alarm, or at the start. */
  recover() {
    if (this.status.state === 'alarm') expect(this.send('resetAlarm')).toBeUndefined();
    expect(this.connect()).toMatchObject({ state: 'unhomed', notice: undefined });
    const homed = this.carryOut(this.profile.homeSwitches === false ? 'homeHere' : 'home');
    expect(homed).toMatchObject({ state: 'idle', notice: undefined });
    return this;
  }

  /** Starts a job, and returns once the iron has passed this X. */
  cutUntil(text, x) {
    expect(this.start(text)).toBeUndefined();
    this.until(() => this.x > x);
    return this;
  }

  /** Where the iron goes from now on, every few steps. */
  trace() {
    const points = [];
    this.iron.onMove = (point) => points.push(point);
    return points;
  }

  /** The board runs on while the host does nothing. */
  stall(seconds) {
    this.clock.advance(Math.round(seconds / TICK_SECONDS));
  }

  /** The screen shows exactly this, and the iron is within a step of it. */
  expectAt(place) {
    const within = (mm) => place.map((wanted) => expect.toSatisfy((at) => Math.abs(at - wanted) <= mm, `${wanted}`));
    expect(this.status.machinePosition.slice(0, place.length)).toEqual(within(1e-9));
    expect(this.iron.truePosition.slice(0, place.length)).toEqual(within(1.5 * STEP));
  }

  /** The board has refused nothing, lost nothing and stored nothing. */
  expectClean() {
    const { errors, alarms, counts, settings } = this.board;
    const refused = errors.filter(({ line }) => line !== '$N');
    expect([refused, alarms, counts.lostBytes, settings.writes]).toEqual([[], [], 0, 0]);
  }
}

export function homedRig(options) {
  return new GrblRig({ ...options, board: { bootSeconds: 0.02, ...options?.board } }).recover();
}
