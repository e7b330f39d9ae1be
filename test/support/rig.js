import { VirtualClock } from '../../core/control/clock.ts';
import { Controller } from '../../core/control/controller.ts';
import { PlanningDesk } from '../../core/control/planning.ts';
import { FRESH_WORK_STATE } from '../../core/control/work-state.ts';
import { Simulator } from '../../core/drives/simulator/simulator.ts';
import { mill } from './machines.js';

/** A controller on the simulator and a virtual clock; homed at X0 Y0 Z0 unless `homed` is false. */
export class Rig {
  events = [];
  /** The laser's share of full power on the way to each setpoint. */
  laserPowers = [0];

  constructor({
    profile = mill(),
    homed = true,
    position,
    clock,
    wrapPlanner = (desk) => desk,
    workState,
    drive,
    ...simulated
  } = {}) {
    this.profile = profile;
    this.setpoints = [position ?? [0, 0, 0, 0]];
    this.clock = clock ?? new VirtualClock(profile.period);
    const onSetpoint = (joints, laserPower) => {
      this.setpoints.push(joints);
      this.laserPowers.push(laserPower);
    };
    const powerUp = { ...simulated, homed, onSetpoint, position: position ?? (homed ? [0, 0, 0, 0] : undefined) };
    this.drive = drive ?? new Simulator(profile, this.clock, powerUp);
    const planner = wrapPlanner(new PlanningDesk(profile), this);
    const onEvent = (event) => this.events.push(event);
    this.controller = new Controller({
      workState: { ...FRESH_WORK_STATE, ...workState },
      profile,
      drive: this.drive,
      planner,
      homed,
      onEvent,
    });
  }

  get status() {
    return this.controller.status();
  }

  get result() {
    return this.events.findLast((event) => event.type === 'jobEnded')?.result;
  }

  send(type, fields) {
    return this.controller.command({ type, ...fields });
  }

  /** Sends a command that must be accepted, and waits until the machine has done with it. */
  carryOut(type, fields) {
    const refusal = this.send(type, fields);
    if (refusal !== undefined) throw new Error(refusal);
    this.until(({ state }) => !['starting', 'running', 'holding', 'stopping', 'jogging', 'homing'].includes(state));
    return this.status;
  }

  mdi(text, units = 'mm') {
    return this.carryOut('mdi', { text, units });
  }

  start(text) {
    this.controller.loadProgram(text);
    return this.send('cycleStart');
  }

  /** Runs the job under way to its end, and returns its result. */
  finish() {
    this.until(({ state }) => state === 'idle' || state === 'alarm');
    if (this.result === undefined) throw new Error(this.status.notice);
    return this.result;
  }

  wait(seconds) {
    const end = this.clock.now() + seconds - 1e-9;
    this.until(() => this.clock.now() >= end);
  }

  /** Takes a state's name or a test of the status. Returns the seconds that it took. */
  until(condition) {
    const holds = typeof condition === 'string' ? (status) => status.state === condition : condition;
    const start = this.clock.now();
    // A status costs as much as a tick. A restless clock still gets the chance to run on in it.
    const needsStatus = holds.length > 0 || this.clock instanceof RestlessClock;
    while (!holds(needsStatus ? this.status : undefined)) {
      if (this.clock.now() - start > 600) throw new Error(`still ${this.status.state}: ${this.status.notice}`);
      this.clock.advance();
      this.controller.tick();
    }
    return this.clock.now() - start;
  }
}

/** For `wrapPlanner`: each reply comes `delayOf(request)` seconds after it was asked for. */
export function delayedBy(delayOf) {
  return (desk, rig) => ({
    ask(request) {
      const due = rig.clock.now() + delayOf(request);
      const reply = desk.answer(structuredClone(request));
      return {
        get reply() {
          return rig.clock.now() >= due ? reply : undefined;
        },
      };
    },
  });
}

/** A clock that also runs on, unevenly, while the controller works, as a real one does. */
export class RestlessClock extends VirtualClock {
  #stolen = 0;

  constructor(step, random) {
    super(step);
    this.random = random;
  }

  now() {
    if (this.random() < 0.01) this.#stolen += 0.02 * this.random() ** 3;
    return super.now() + this.#stolen;
  }
}
