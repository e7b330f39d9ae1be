// A drive's own homing mode: onto the home switch, and slowly off it. Home is where the switch opens.
import { HOMING_METHOD } from './servo-objects.js';

const START = 0x10;
const HALT = 0x100;
const [AT_REST, ATTAINED, ERROR] = [0x0400, 0x1000, 0x2000];

export class Homing {
  #phase = 'idle';
  #outcome = 0;
  #isAtRest = true;
  #wasStarted = false;
  #cyclesToStart = 0;

  constructor(axis) {
    this.axis = axis;
  }

  /** The outcome of the homing before stands until the drive has got round to the next. */
  get statusBits() {
    return this.#outcome | (this.#isAtRest ? AT_REST : 0);
  }

  abandon() {
    this.#phase = 'idle';
    this.#isAtRest = true;
    this.#wasStarted = false;
  }

  step(controlword, seconds) {
    const { motor, objects, options } = this.axis;
    const isStarted = (controlword & START) > 0;
    if (!isStarted || controlword & HALT) this.#phase = 'idle';
    else if (!this.#wasStarted) [this.#phase, this.#cyclesToStart] = ['starting', options.reactionCycles];
    this.#wasStarted = isStarted;
    const velocity = this.#velocity();
    this.#isAtRest = motor.rampTo(velocity, objects.homingAcceleration.value, seconds) && velocity === 0;
  }

  #velocity() {
    const { objects, signals, motor } = this.axis;
    const method = objects.homingMethod.value;
    const way = method === HOMING_METHOD.negativeSwitch ? -1 : 1;
    if (this.#phase === 'starting' && this.#cyclesToStart-- <= 0) {
      [this.#phase, this.#outcome] = ['seeking', 0];
      if (method === HOMING_METHOD.none) this.#end(ERROR);
      if (method === HOMING_METHOD.here) this.#attain(motor.position);
    }
    if (this.#phase === 'seeking') {
      if (signals.isActive('home')) this.#phase = 'leaving';
      else if (signals.isActive('limit')) this.#end(ERROR);
      else return way * objects.seekSpeed.value;
    }
    if (this.#phase !== 'leaving') return 0;
    if (signals.isActive('home')) return -way * objects.latchSpeed.value;
    this.#attain(signals.positionAtEdge('home'));
    return 0;
  }

  #attain(position) {
    this.axis.countsAtPowerUp = this.axis.objects.homeOffset.value - Math.round(position);
    this.#end(ATTAINED);
  }

  #end(outcome) {
    [this.#phase, this.#outcome] = ['idle', outcome];
  }
}
