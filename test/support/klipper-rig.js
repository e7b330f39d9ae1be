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
    finishWithStalls(everySeconds) {
      let stallAt = clock.now() + everySeconds;
      while (!['idle', 'alarm'].includes(this.status.state)) {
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

/** A mill's motors a little way from their home switches. */
export const NEAR_HOME = { position: [-0.31, 0.77, 1.13, 0] };

/**
 * Judges every step from now on against the trajectories that the drive is given, by the board's own clock. A step is
 * on time if the joint crosses its half step within `seconds` of it. Call at rest, once homed.
 */
export function watchSteps(rig, seconds = 25e-6) {
  const { drive, iron, profile } = rig;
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
    // A joint may cross and come back within the window, so its ends alone need not lie on both sides.
    const crosses = (sides) => Math.min(...sides) <= 1e-9 && Math.max(...sides) >= -1e-9;
    if (!crosses([-1, 1].map(sideAt)) && !crosses(Array.from({ length: 51 }, (_, i) => sideAt(i / 25 - 1))))
      tally.late++;
    if (++tally.steps % 1000 === 0) ideal.forgetBefore(time - 1);
    motor.count = count;
  };
  return tally;
}
