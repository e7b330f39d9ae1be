// The machine behind the devices. It moves only as the motors do, and works the inputs from where it truly is.
import { poseOf } from '../../../core/geometry/pose.ts';
import { WiredIron } from '../wired-iron.js';

const EDGE_HALVINGS = 20;

const wireOf = ([bit, text]) => ({ bit: Number(bit), name: text.replace('!', ''), isInverted: text.startsWith('!') });

export class EthercatIron extends WiredIron {
  #slides = [];
  #outputs = new Map();
  /** The switches that have been looked at since anything moved. */
  #known = new Map();
  #isPlaced = false;
  #time = 0;

  /** The options are the Simulator's. */
  constructor(profile, options = {}) {
    super(profile, options);
    this.options = options;
  }

  get outputs() {
    this.catchUp();
    const level = (name) => this.#level(name);
    const digital = [...this.#outputs.keys()].filter((name) => name.startsWith('digital') && level(name));
    return {
      ...this.#spindleOutputs(),
      laserDuty: (level('laserEnable') ?? 1) * (level('laserPower') ?? 0),
      mist: level('mist') > 0,
      flood: level('flood') > 0,
      digital: digital.reduce((bits, name) => bits | (1 << name.slice('digital'.length)), 0),
      motorsEnabled: this.#slides.every(({ servo }) => servo.axis.state === 'enabled'),
    };
  }

  /** The motor cannot turn. */
  jam(joint, isJammed = true, motor = 'first') {
    this.change(() => (this.#slide(joint, motor).servo.motor.isJammed = isJammed));
  }

  /** It works an input, and takes the torque from each servo that `hasSafeTorqueOff`. */
  setEmergencyStop(pressed) {
    super.setEmergencyStop(pressed);
    for (const { servo } of this.#slides) if (servo.options.hasSafeTorqueOff) servo.axis.isTorqueOff = pressed;
  }

  /** Wires in the device that `create(signals)` makes, and returns it. */
  connect(wired, create) {
    const { joint, motor = 'first', countsPerUnit } = wired;
    const contactOf = (name) => this.#contact(name, joint, motor);
    const contacts =
      joint === undefined ? {} : Object.fromEntries(['home', 'limit', 'probe'].map((name) => [name, contactOf(name)]));
    const inputs = Object.entries(wired.inputs ?? {})
      .map(wireOf)
      .map((wire) => ({ ...wire, isActive: contactOf(wire.name) }));
    const device = create({
      inputBits: () =>
        inputs.reduce((bits, wire) => bits + (wire.isActive() === wire.isInverted ? 0 : 2 ** wire.bit), 0),
      isActive: (name) => contacts[name](),
      positionAtEdge: (name) => this.#positionAtEdge(contacts[name], device.motor),
    });
    for (const wire of Object.entries(wired.outputs ?? {}).map(wireOf))
      this.#outputs.set(wire.name, { ...wire, device });
    if (joint === undefined) return device;
    const start = this.start[joint] + (motor === 'second' ? this.racking[joint] : 0);
    const backlash = this.options.backlash?.[joint] ?? this.profile.joints[joint]?.backlash ?? 0;
    this.#slides.push({ joint, motor, servo: device, countsPerUnit, start, backlash, play: 0 });
    return device;
  }

  /** After each step of the motors. A slide stays where it is until its motor has crossed the slack. */
  moved(time) {
    this.#time = time;
    for (const slide of this.#slides) {
      const { position, previousPosition } = slide.servo.motor;
      if (position === previousPosition) continue;
      const play = slide.play - (position - previousPosition) / slide.countsPerUnit;
      slide.play = Math.max(-slide.backlash / 2, Math.min(slide.backlash / 2, play));
      this.#forget();
    }
    const { spindleOn, spindleReverse, spindleDuty } = this.#spindleOutputs();
    const target = +spindleOn * (spindleReverse ? -spindleDuty : spindleDuty);
    if (target !== this.spindleTarget) this.spindle.aimAt((this.spindleTarget = target), time);
  }

  #contact(text, ownJoint, ownMotor) {
    if (text.includes('|')) {
      const contacts = text.split('|').map((part) => this.#contact(part, ownJoint, ownMotor));
      return () => contacts.some((isActive) => isActive());
    }
    const [name, givenJoint, givenMotor = 'first'] = text.split(':');
    if (name in this.pressed) return () => this.pressed[name];
    if (name === 'spindleAtSpeed') return () => this.spindle.isAtSpeed(this.#time);
    const [joint, motor] = givenJoint === undefined ? [ownJoint, ownMotor] : [Number(givenJoint), givenMotor];
    const remembered = (key, look) => () => {
      if (!this.#known.has(key)) this.#known.set(key, look(this.placed()));
      return this.#known.get(key);
    };
    if (name === 'probe') return remembered(name, (mechanics) => mechanics.isProbeClosed);
    const ends = { minLimit: [-1], maxLimit: [1], limit: [-1, 1] }[name];
    if (joint === undefined || (name !== 'home' && !ends)) throw new Error(`There is no input "${text}"`);
    if (!ends) return remembered(`home ${joint} ${motor}`, (mechanics) => mechanics.isHomeSwitchClosed(joint, motor));
    const tripped = remembered(`limit ${joint}`, (mechanics) => mechanics.trippedLimit(joint));
    return () => ends.includes(tripped());
  }

  /** Where the motor was, within the latest step, when the contact came to be as it is. */
  #positionAtEdge(isActive, motor) {
    const now = isActive();
    let [before, after] = [0, 1];
    for (let halving = 0; halving < EDGE_HALVINGS; halving++) {
      const share = (before + after) / 2;
      this.#forget();
      this.placed(share);
      if (isActive() === now) after = share;
      else before = share;
    }
    this.#forget();
    return motor.previousPosition + after * (motor.position - motor.previousPosition);
  }

  #level(name) {
    const wire = this.#outputs.get(name);
    if (!wire) return undefined;
    const level = wire.device.outputAt(wire.bit);
    return wire.isInverted ? 1 - level : level;
  }

  #spindleOutputs() {
    const [enable, speed] = [this.#level('spindleEnable'), this.#level('spindleSpeed')];
    return {
      spindleOn: (enable ?? Math.abs(speed)) > 0,
      spindleReverse: this.#level('spindleReverse') > 0 || speed < 0,
      spindleDuty: Math.abs(speed ?? enable ?? 0),
    };
  }

  #slide(joint, motor) {
    return this.#slides.find((slide) => slide.joint === joint && slide.motor === motor);
  }

  changed() {
    this.#forget();
  }

  #forget() {
    this.#isPlaced = false;
    if (this.#known.size > 0) this.#known.clear();
  }

  /** The simulator's mechanics, standing where the slides were after that share of the latest step. */
  placed(share = 1) {
    const { mechanics } = this;
    if (this.#isPlaced) return mechanics;
    this.#isPlaced = true;
    const placeOf = (joint, which) => {
      const slide = this.#slide(joint, which);
      if (!slide) return undefined;
      const { position, previousPosition } = slide.servo.motor;
      return slide.start + slide.play + (position - (1 - share) * (position - previousPosition)) / slide.countsPerUnit;
    };
    mechanics.motors = poseOf((joint) => placeOf(joint, 'first') ?? this.start[joint]);
    mechanics.motorSkew = poseOf(
      (joint) => (placeOf(joint, 'second') ?? mechanics.motors[joint]) - mechanics.motors[joint],
    );
    return mechanics;
  }
}
