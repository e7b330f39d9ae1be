// The machine behind a GRBL board. It moves only by steps, and works the inputs from where it truly is. As on most such
// machines, the switches of an axis share one input, the emergency stop is the reset button, and a gantry has one driver.
import { trueToolLength } from '../../../core/control/probing/simulated-table.ts';
import { defaultPowerUpPosition, touchablesOf } from '../../../core/drives/simulator/defaults.ts';
import { Mechanics } from '../../../core/drives/simulator/mechanics.ts';
import { addPoses, poseOf, ZERO_POSE } from '../../../core/geometry/pose.ts';
import { slideKinematicsOf } from '../../../core/machine/slides.ts';

/** In `contacts`, above a bit for each axis. */
export const PROBE_BIT = 1 << 4;

export class GrblIron {
  pressed = { emergencyStop: false, door: false, hold: false, start: false };
  /** Called with the slides' true position after every few steps. */
  onMove;
  /** Runs the board up to the present. */
  catchUp = () => {};
  /** Of which it uses `outputs` and `inputsChanged`. */
  board;
  #profile;
  #stepsPerMm;
  #mechanics;
  #start;
  #steps;
  #edges;
  #contacts;

  /** The options are the Simulator's `position`, `table` and `touchPlate`. */
  constructor(profile, stepsPerMm, options = {}) {
    const position = options.position ?? defaultPowerUpPosition(profile);
    const touchables = touchablesOf(profile, options);
    this.#profile = profile;
    this.#stepsPerMm = stepsPerMm;
    this.#mechanics = new Mechanics(profile, position, ZERO_POSE, touchables, ZERO_POSE);
    this.#start = slideKinematicsOf(profile).toTool(position);
    this.#steps = stepsPerMm.map(() => 0);
    this.#edges = stepsPerMm.map(() => 0);
  }

  get truePosition() {
    this.catchUp();
    return this.#placed(this.#steps).position;
  }

  get trueSkew() {
    return ZERO_POSE;
  }

  get outputs() {
    this.catchUp();
    const { duty, isReversed, mist, flood } = this.board.outputs;
    const spindleDuty = this.#profile.laser ? 0 : duty;
    const spindleOn = spindleDuty > 0;
    const laserDuty = duty - spindleDuty;
    return { spindleOn, spindleReverse: spindleOn && isReversed, spindleDuty, laserDuty, mist, flood, digital: 0 };
  }

  /** Signed. */
  steps(axis) {
    this.catchUp();
    return this.#steps[axis];
  }

  /** Pulses, whichever way they went. */
  edges(axis) {
    this.catchUp();
    return this.#edges[axis];
  }

  jamHomeSwitch(slide, motor, closed) {
    this.#change(() => this.#mechanics.jamHomeSwitch(slide, motor, closed));
  }

  setEmergencyStop(pressed) {
    this.#change(() => (this.pressed.emergencyStop = pressed));
  }

  setDoorOpen(open) {
    this.#change(() => (this.pressed.door = open));
  }

  /** The board's 'hold' or 'start' button. */
  setButton(name, pressed) {
    this.#change(() => (this.pressed[name] = pressed));
  }

  setTool(tool) {
    this.#change(() => (this.#mechanics.toolLength = trueToolLength(this.#profile, tool)));
  }

  slip(displacement) {
    this.#change(() => (this.#start = addPoses(this.#start, displacement)));
  }

  /** The rest is for the board. */
  get contacts() {
    return (this.#contacts ??= this.#contactsAt(this.#steps));
  }

  contactsAfter(steps) {
    return steps.some(Boolean)
      ? this.#contactsAt(steps.map((count, axis) => count + this.#steps[axis]))
      : this.contacts;
  }

  move(steps) {
    if (!steps.some(Boolean)) return;
    steps.forEach((count, axis) => {
      this.#steps[axis] += count;
      this.#edges[axis] += Math.abs(count);
    });
    this.#contacts = undefined;
    this.onMove?.(this.#slidesAt(this.#steps));
  }

  #change(change) {
    this.catchUp();
    change();
    this.#contacts = undefined;
    this.board.inputsChanged();
  }

  #contactsAt(steps) {
    const mechanics = this.#placed(steps);
    const isClosed = (axis) => mechanics.isHomeSwitchClosed(axis, 'first') || mechanics.trippedLimit(axis) !== 0;
    return steps.reduce((bits, _, axis) => bits | (+isClosed(axis) << axis), mechanics.isProbeClosed ? PROBE_BIT : 0);
  }

  #slidesAt(steps) {
    return poseOf((axis) => this.#start[axis] + (axis < steps.length ? steps[axis] / this.#stepsPerMm[axis] : 0));
  }

  #placed(steps) {
    this.#mechanics.motors = slideKinematicsOf(this.#profile).toJoints(this.#slidesAt(steps));
    return this.#mechanics;
  }
}
