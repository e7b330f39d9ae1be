// The machine behind a board's pins. It moves only by step edges, and works the inputs from where it truly is.
import { poseOf } from '../../../core/geometry/pose.ts';
import { isEndless, slideKinematicsOf, slidesOf } from '../../../core/machine/slides.ts';
import { WiredIron } from '../wired-iron.js';
import { Motor } from './motor.js';
import { wireOf } from './wiring.js';

export class KlipperIron extends WiredIron {
  /** Called with `(joint, motor, count, boardSeconds)`. */
  onStep;
  /** For each input pin, whether it is inverted, and the contacts of which any makes it active. */
  #inputs = new Map();
  #switchLevels = new Map();
  /** How far the motors may go, all together, before a home or limit switch can change. */
  #clearance = 0;
  #hasMoved = true;

  /** Of `board` it uses `duty`, `seconds`, `hostTime`, `disturb` and `disturbAfter`. The options are the Simulator's. */
  constructor(profile, board, wiring, options = {}) {
    super(profile, options);
    Object.assign(this, { board, wiring });
    this.motors = wiring.motors.map((wired) => {
      const { joint } = wired;
      const start = this.start[joint] + (wired.motor === 'second' ? this.racking[joint] : 0);
      const backlash = options.backlash?.[joint] ?? profile.joints[joint].backlash ?? 0;
      return new Motor(wired, start, backlash, (wire) => this.#dutyOf(wire));
    });
    this.motorsByStepPin = Map.groupBy(this.motors, (motor) => motor.step.pin);
    this.dirPins = new Set(this.motors.map((motor) => motor.dir.pin));
    this.firsts = poseOf((joint) => this.#motor(joint, 'first'));
    this.seconds = poseOf((joint) => this.#motor(joint, 'second'));
    this.probePin = wireOf(wiring.probe)?.pin;
    this.#wireInputs();
  }

  get outputs() {
    this.catchUp();
    return this.#outputs();
  }

  steps(joint, motor = 'first') {
    this.catchUp();
    return this.#motor(joint, motor).steps;
  }

  tmc(joint, motor = 'first') {
    this.catchUp();
    return this.#motor(joint, motor).tmc;
  }

  slip(displacement) {
    this.change(() => this.motors.forEach((motor) => (motor.position += displacement[motor.joint])));
  }

  pinChanged(pin) {
    const stepped = this.motorsByStepPin.get(pin);
    if (stepped) for (const motor of stepped) this.#step(motor);
    else if (!this.dirPins.has(pin)) this.#outputChanged(pin);
  }

  /** Undefined for a pin with nothing on it. */
  levelOf(pin) {
    const input = this.#inputs.get(pin);
    if (!input) return undefined;
    const level = this.#switchLevels.get(pin) ?? +(input.contacts.some((isClosed) => isClosed()) !== input.isInverted);
    if (input.areAllSwitches) this.#switchLevels.set(pin, level);
    return level;
  }

  /** Every driver on the wire hears the datagram. */
  exchange(txPin, rxPin, datagram) {
    const replies = this.motors.map(({ tmc, uart }) => {
      const reply = uart?.txPin === txPin ? tmc.hear(datagram) : undefined;
      return uart?.rxPin === rxPin ? reply : undefined;
    });
    return replies.find(Boolean);
  }

  #wireInputs() {
    const { wiring, board } = this;
    const connect = (text, isClosed, isSwitch = false) => {
      if (text === undefined) return;
      const { pin, isInverted } = wireOf(text);
      const { contacts = [], areAllSwitches = true } = this.#inputs.get(pin) ?? {};
      this.#inputs.set(pin, {
        isInverted,
        contacts: [...contacts, isClosed],
        areAllSwitches: areAllSwitches && isSwitch,
      });
    };
    for (const { home, joint, motor = 'first' } of wiring.motors) {
      connect(home, () => this.placed().isHomeSwitchClosed(joint, motor), true);
    }
    for (const { pin, joint, end } of wiring.limits ?? []) {
      const ends = { min: [-1], max: [1] }[end] ?? [-1, 1];
      connect(pin, () => ends.includes(this.placed().trippedLimit(joint)), true);
    }
    connect(wiring.probe, () => this.placed().isProbeClosed);
    connect(wiring.spindleAtSpeed, () => this.spindle.isAtSpeed(board.hostTime));
    for (const name of Object.keys(this.pressed)) connect(wiring[name], () => this.pressed[name]);
  }

  #motor(joint, which) {
    return this.motors.find((motor) => motor.joint === joint && motor.motor === which);
  }

  /** What a floating pin drives is off. */
  #dutyOf({ pin, isInverted }) {
    const duty = this.board.duty(pin);
    return duty === undefined ? 0 : isInverted ? 1 - duty : duty;
  }

  #outputs() {
    const { spindle = {}, laser = {}, mist, flood, digital = [] } = this.wiring;
    const duty = (text, ifUnwired = 0) => (text === undefined ? ifUnwired : this.#dutyOf(wireOf(text)));
    return {
      spindleOn: duty(spindle.enable ?? spindle.pwm) > 0,
      spindleReverse: duty(spindle.direction) > 0,
      spindleDuty: duty(spindle.pwm ?? spindle.enable),
      laserDuty: duty(laser.enable, 1) * duty(laser.pwm),
      mist: duty(mist) > 0,
      flood: duty(flood) > 0,
      digital: digital.reduce((bits, pin, index) => bits | (+(duty(pin) > 0) << index), 0),
      motorsEnabled: this.motors.every((motor) => motor.isEnabled),
    };
  }

  #step(motor) {
    const distance = motor.stepPinChanged();
    if (distance === 0) return;
    this.#hasMoved = true;
    this.#clearance -= Math.abs(distance);
    if (this.#clearance <= 0) this.#reconsiderSwitches();
    else if (this.probePin) this.board.disturb(this.probePin);
    this.onStep?.(motor.joint, motor.motor, motor.steps, this.board.seconds);
  }

  #outputChanged(pin) {
    if (this.wiring.spindleAtSpeed) {
      const { spindleOn, spindleReverse, spindleDuty } = this.#outputs();
      const target = +spindleOn * (spindleReverse ? -spindleDuty : spindleDuty);
      this.board.disturbAfter(this.spindle.aimAt(target, this.board.hostTime));
      this.board.disturb();
    }
    // Without power, a gantry springs back out of square.
    for (const motor of this.motors) {
      if (motor.motor !== 'second' || motor.enable?.pin !== pin || motor.isEnabled) continue;
      motor.position = this.firsts[motor.joint].position + this.racking[motor.joint];
      this.#reconsiderSwitches();
    }
  }

  changed() {
    this.#reconsiderSwitches();
  }

  #reconsiderSwitches() {
    this.#hasMoved = true;
    const { position, skew, limitSwitches } = this.placed();
    const places = slideKinematicsOf(this.profile).toTool(position);
    const clearances = slidesOf(this.profile).map((slide, axis) => {
      if (isEndless(slide) && slide.homing) return 0;
      const { min, max } = limitSwitches[axis];
      const edges = [min, max, slide.homing?.switchPosition ?? min, slide.secondMotor?.switchPosition ?? min];
      return Math.min(...edges.map((edge) => Math.abs(edge - places[axis]))) - Math.abs(skew[axis]);
    });
    this.#clearance = Math.min(...clearances) / 2;
    this.#switchLevels.clear();
    this.board.disturb();
  }

  /** The simulator's mechanics, standing where the slides are. */
  placed() {
    const { mechanics, firsts, seconds } = this;
    if (!this.#hasMoved) return mechanics;
    this.#hasMoved = false;
    mechanics.motors = poseOf((joint) => firsts[joint]?.slidePosition ?? 0);
    mechanics.motorSkew = poseOf(
      (joint) => (seconds[joint]?.slidePosition ?? mechanics.motors[joint]) - mechanics.motors[joint],
    );
    return mechanics;
  }
}
