import { VirtualClock } from '../../core/control/clock.ts';
import { Controller } from '../../core/control/controller.ts';
import { PlanningDesk } from '../../core/control/planning.ts';
import { FRESH_WORK_STATE } from '../../core/control/work-state.ts';
import { KlipperDrive } from '../../core/drives/klipper/drive.ts';
import { Timeline } from '../../core/planner/timeline.ts';
import { klipperMachine } from '../emulators/klipper/index.js';
import { onKlipper, smallMill } from './klipper-profiles.js';
import { Rig } from './rig.js';

const TICK_SECONDS = 0.002;

/** A controller on the Klipper drive and an emulated board. It has a Rig's methods, and starts connected but unhomed. */
export function klipperRig(profile = onKlipper(smallMill()), { workState, wiring, connects = true, ...options } = {}) {
  const clock = new VirtualClock(TICK_SECONDS);
  const machine = klipperMachine(profile, clock, wiring, options);
  const rig = Object.assign(Object.create(Rig.prototype), machine, {
    profile,
    clock,
    /** A new host on the same cable. */
    boot() {
      this.events = [];
      this.drive = new KlipperDrive(this.profile, clock, machine.cable.open);
      this.controller = new Controller({
        workState: { ...FRESH_WORK_STATE, ...workState },
        profile: this.profile,
        drive: this.drive,
        planner: new PlanningDesk(this.profile),
        homed: false,
        onEvent: (event) => this.events.push(event),
      });
      this.controller.tick();
    },
    connect() {
      return this.until(({ state }) => state !== 'connecting');
    },
    /** The host does nothing for so long. */
    stall(seconds) {
      clock.advance(Math.round(seconds / TICK_SECONDS));
    },
    home() {
      const { homed, notice } = this.carryOut(this.profile.homeSwitches === false ? 'homeHere' : 'home');
      if (!homed) throw new Error(notice);
      return this;
    },
    /** Runs the job under way to its end, with a stall of 100 ms every so often. */
    finishWithStalls(everySeconds, mostSeconds = 600) {
      let stallAt = clock.now() + everySeconds;
      const deadline = clock.now() + mostSeconds;
      while (!['idle', 'alarm'].includes(this.status.state)) {
        if (clock.now() > deadline) throw new Error(`still ${this.status.state}: ${this.status.notice}`);
        if (this.status.state === 'toolChange') this.send('confirmTool', { tool: this.status.job.toolChange.tool });
        if (this.status.state === 'paused') this.send('cycleStart');
        this.wait(0.05);
        if (clock.now() < stallAt) continue;
        this.stall(0.1);
        stallAt = clock.now() + everySeconds;
      }
      return this.result;
    },
  });
  rig.boot();
  if (connects) rig.connect();
  return rig;
}

/** The small mill without home switches, homed where it stands at X0 Y0 Z0. `change` is as for `onKlipper`. */
export function readyRig(change, options) {
  const profile = onKlipper({ ...smallMill(), homeSwitches: false }, change);
  return klipperRig(profile, { ...options, iron: { position: [0, 0, 0, 0], ...options?.iron } }).home();
}

/** How far the worst joint is from where the control has it, in steps. */
export function errorOf({ iron, profile, status }, joints = status.machinePosition) {
  const { motors } = profile.connection;
  return Math.max(...motors.map((motor, i) => Math.abs(iron.truePosition[i] - joints[i]) * motor.stepsPerMm));
}

/** The board's seconds at each of the joint's steps from now on. Without drift, those are the rig's seconds too. */
export function stepTimesOf({ iron }, joint) {
  const times = [];
  iron.onStep = (moved, _motor, _count, seconds) => moved === joint && times.push(seconds);
  return times;
}

export const topRateIn = (times) =>
  times.reduce((top, time, i) => (i < 200 ? 0 : Math.max(top, 200 / (time - times[i - 200]))), 0);

/** When the steps last came at 97 % of this rate. */
export const lastAtRate = (times, rate) => times.findLast((time, i) => 10 / (time - times[i - 10]) > 0.97 * rate);

/** A mill's motors a little way from their home switches. */
export const NEAR_HOME = { position: [-0.31, 0.77, 1.13, 0] };

/**
 * Judges every step from now on against the trajectories that the drive is given, by the board's own clock. A step is
 * on time if the joint crosses its half step within 25 µs of it. Call at rest, once homed.
 */
export function watchSteps(rig) {
  const { drive, iron, profile } = rig;
  // An AVR takes 10 µs for a step, so of three that are due together the last waits for two.
  const seconds = profile.connection.mcu?.startsWith('atmega') ? 45e-6 : 25e-6;
  const { board } = drive.link.running;
  const start = drive.read().commanded.position;
  const ideal = new Timeline(start);
  const follow = drive.follow.bind(drive);
  drive.follow = (trajectory, time, switchings) =>
    follow(trajectory, time, switchings) && (ideal.splice(time, trajectory), true);
  const motors = board.motors.steppers.map(({ motor, generator }) => {
    const which = motor.isSecond ? 'second' : 'first';
    const count = iron.steps(motor.joint, which);
    return { ...motor, which, count, zero: generator.origin + (generator.step - count) / motor.stepsPerMm };
  });
  const tally = {
    steps: 0,
    late: 0,
    /** For each motor, the steps that it has made less those that the commanded position needs. */
    get excess() {
      const { position } = drive.read().commanded;
      return motors.map(
        ({ joint, which, zero, stepsPerMm }) =>
          iron.steps(joint, which) - Math.round((position[joint] - zero) * stepsPerMm) + 0,
      );
    },
  };
  iron.onStep = (joint, which, count, boardSeconds) => {
    const motor = motors.find((motor) => motor.joint === joint && motor.which === which);
    const level = motor.zero + (count + motor.count) / 2 / profile.connection.motors[joint].stepsPerMm;
    const time = board.clock.timeAt(boardSeconds * board.clock.frequency);
    const sideAt = (share) => (count - motor.count) * (ideal.stateAt(time + share * seconds).position[joint] - level);
    // The drive lets a joint rest a millionth of a step beyond the half step.
    const band = 1.1e-6 / motor.stepsPerMm;
    // A joint may cross and come back within the window, so its ends alone need not lie on both sides.
    const crosses = (sides) => Math.min(...sides) <= band && Math.max(...sides) >= -band;
    if (!crosses([-1, 1].map(sideAt)) && !crosses(Array.from({ length: 51 }, (_, i) => sideAt(i / 25 - 1))))
      tally.late++;
    if (++tally.steps % 1000 === 0) ideal.forgetBefore(time - 1);
    motor.count = count;
  };
  return tally;
}
