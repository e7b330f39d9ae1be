import { VirtualClock } from '../../core/control/clock.ts';
import { EthercatDrive } from '../../core/drives/ethercat/drive.ts';
import { Timeline } from '../../core/planner/timeline.ts';
import { ethercatMachine, wiringOf } from '../emulators/ethercat/index.js';
import { onEthercat } from './ethercat-profiles.js';
import { smallMill } from './klipper-profiles.js';
import { Rig } from './rig.js';

const TICK_SECONDS = 0.002;
/** Of cycles: a report is never older. */
const MAX_DELAY = 24;

const started = [];

/** Ends the bridge of every rig. */
export async function endRigs() {
  await Promise.all(started.splice(0).map((bridge) => bridge.end()));
}

/** A controller on the EtherCAT drive, the real bridge and an emulated bus. It starts connected but unhomed. */
export class EthercatRig extends Rig {
  /** `rewire` may change the emulator's wiring, and `prepare` its devices, before the bridge starts. */
  constructor(profile = onEthercat(smallMill()), { iron, rewire, prepare, workState } = {}) {
    const clock = new VirtualClock(TICK_SECONDS);
    const wiring = wiringOf(profile);
    rewire?.(wiring);
    const { rig: bridge, ...machine } = ethercatMachine(profile, clock, wiring, { iron });
    started.push(bridge);
    prepare?.(machine);
    super({ profile, clock, workState, homed: false, drive: new EthercatDrive(profile, clock, bridge.open, 'bridge') });
    Object.assign(this, machine, { bridge });
    this.controller.tick();
    this.connect();
  }

  connect() {
    this.until(({ state }) => state !== 'connecting');
    return this.status;
  }

  reset() {
    const refusal = this.send('resetAlarm');
    if (refusal !== undefined) throw new Error(refusal);
    return this.connect();
  }

  home() {
    const { homed, notice } = this.carryOut(this.profile.homeSwitches === false ? 'homeHere' : 'home');
    if (!homed) throw new Error(notice);
    return this;
  }

  /** The service does nothing for so long, and the bus goes on. */
  stall(seconds) {
    this.clock.advance(Math.round(seconds / TICK_SECONDS));
    this.bridge.catchUp();
  }

  /** How far the worst joint is from where the control has it. */
  errorFrom(joints = this.status.machinePosition) {
    return Math.max(...this.profile.joints.map((_, joint) => Math.abs(this.iron.truePosition[joint] - joints[joint])));
  }
}

/** The small mill without home switches, homed where it stands at X0 Y0 Z0. `change` is as for `onEthercat`. */
export function readyRig(change, options) {
  const profile = onEthercat({ ...smallMill(), homeSwitches: false }, change);
  return new EthercatRig(profile, { ...options, iron: { position: [0, 0, 0, 0], ...options?.iron } }).home();
}

/**
 * Call at rest. Returns a function that judges every target that the drives have received since, against the trajectories
 * that the drive was given. The emulator counts cycles from another zero, so one whole number of them is fitted.
 */
export function watchTargets({ drive, profile, servos, bus }) {
  const { time, commanded } = drive.read();
  const [ideal, firstCycle] = [new Timeline(commanded.position), bus.cycle];
  const [follow, followFromRest] = [drive.follow.bind(drive), drive.followFromRest.bind(drive)];
  drive.follow = (trajectory, start, switchings) =>
    follow(trajectory, start, switchings) && (ideal.splice(start, trajectory), true);
  drive.followFromRest = (trajectory, ...others) => {
    const start = followFromRest(trajectory, ...others);
    ideal.splice(start, trajectory);
    return start;
  };
  const logs = servos.map(({ received, options }) => ({ received, options, first: received.length - 1 }));
  const timeAt = (cycle, delay) => time + (cycle - firstCycle + delay) * profile.period;
  const errorWith = (delay, stride) => {
    let worst = 0;
    for (const { received, options, first } of logs) {
      const { joint, countsPerUnit } = options;
      for (let index = first; index < received.length; index += stride) {
        const { cycle, target } = received[index];
        const planned = ideal.stateAt(timeAt(cycle, delay)).position[joint] - commanded.position[joint];
        worst = Math.max(worst, Math.abs(target - received[first].target - planned * countsPerUnit));
      }
    }
    return worst;
  };
  return () => {
    const errors = Array.from({ length: MAX_DELAY }, (_, delay) => errorWith(delay, 101));
    const delay = errors.indexOf(Math.min(...errors));
    const [{ received, first }] = logs;
    const cycles = received.length - first;
    return {
      cycles,
      missed: received.at(-1).cycle - received[first].cycle + 1 - cycles,
      worstCounts: errorWith(delay, 1),
      plannedAt: (cycle) => ideal.stateAt(timeAt(cycle, delay)),
    };
  };
}
