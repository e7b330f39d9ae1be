import { Shutdown } from './codec.js';

export class Stepper {
  /** Steps taken, counting up for direction 1. */
  position = 0;
  nextDirection = 0;
  /** The last step's scheduled time, or the reset clock: 32 bits. */
  clock = 0;
  needsReset = false;
  #queue = [];
  #move;
  #direction = 0;

  constructor(board, { step_pin, dir_pin, invert_step, step_pulse_ticks }) {
    const { model } = board;
    this.board = board;
    this.stepsOnBothEdges = invert_step >= 128;
    this.restLevel = +(invert_step > 0 && !this.stepsOnBothEdges);
    this.stepPin = board.outputPin(step_pin, this.restLevel);
    this.dirPin = board.outputPin(dir_pin, 0);
    this.isQuick = !this.stepsOnBothEdges && step_pulse_ticks <= model.mostQuickPulseTicks;
    this.leastInterval = (this.stepsOnBothEdges ? 1 : 2) * step_pulse_ticks;
    const rate = model.stepRates[this.isQuick ? 'quick' : this.stepsOnBothEdges ? 'bothEdges' : 'pulsed'];
    this.shareInService = model.maxStepRate ? 1 : (model.shareInService ?? 1);
    this.cost = board.frequency / (model.maxStepRate ?? rate);
    this.costAlone = board.frequency / (model.maxStepRate ?? (this.isQuick ? model.stepRates.quickAlone : rate));
  }

  get isActive() {
    return this.#move !== undefined;
  }

  enqueue({ interval, count, add }) {
    this.board.takeMove();
    if (count === 0) throw new Shutdown('Invalid count parameter');
    if (this.needsReset) return this.board.freeMoves(1);
    this.#queue.push({ interval, count, add, direction: this.nextDirection });
    if (!this.isActive) {
      this.#load();
      this.board.scheduler.start(this, this.clock);
    }
  }

  fire() {
    const { board, stepPin } = this;
    const { scheduler } = board;
    board.write(stepPin, 1 - board.level(stepPin));
    if (!this.stepsOnBothEdges) board.write(stepPin, this.restLevel);
    this.position += this.#direction ? 1 : -1;
    const share = board.samplers.length > 0 ? this.shareInService : 1;
    scheduler.spend((board.lastStepper === this ? this.costAlone : this.cost) / share);
    board.lastStepper = this;
    const earliest = this.isQuick ? -Infinity : scheduler.now + this.leastInterval;
    const move = this.#move;
    if (--move.count > 0) {
      move.interval += move.add;
      this.clock = (this.clock + move.interval) >>> 0;
    } else {
      this.#move = undefined;
      if (this.#queue.length === 0) return;
      this.#load();
      // Only between moves is it noticed that the pulses have held the steps back.
      const isFarBehind = scheduler.place(this.clock) < earliest - scheduler.mostLateTicks;
      if (isFarBehind) throw new Shutdown('Stepper too far in past');
    }
    scheduler.again(this, Math.max(earliest, scheduler.place(this.clock)));
  }

  stop() {
    this.board.scheduler.stop(this);
    this.board.freeMoves(this.#queue.length);
    this.#queue = [];
    this.#move = undefined;
    this.needsReset = true;
    this.clock = this.nextDirection = this.#direction = 0;
    this.board.write(this.dirPin, 0);
  }

  shutDown() {
    this.stop();
  }

  /** A move gives up its place in the shared queue when it starts. */
  #load() {
    this.#move = this.#queue.shift();
    this.board.freeMoves(1);
    this.clock = (this.clock + this.#move.interval) >>> 0;
    this.#direction = this.#move.direction;
    this.board.write(this.dirPin, this.#direction);
  }
}

export const stepperCommands = {
  'config_stepper oid=%c step_pin=%c dir_pin=%c invert_step=%c step_pulse_ticks=%u': (board, fields) =>
    board.assign(fields.oid, () => new Stepper(board, fields)),
  'queue_step oid=%c interval=%u count=%hu add=%hi': (board, move) => board.lookUp(move.oid, Stepper).enqueue(move),
  'set_next_step_dir oid=%c dir=%c': (board, { oid, dir }) => {
    board.lookUp(oid, Stepper).nextDirection = +(dir !== 0);
  },
  'reset_step_clock oid=%c clock=%u': (board, { oid, clock }) => {
    const stepper = board.lookUp(oid, Stepper);
    if (stepper.isActive) throw new Shutdown("Can't reset time when stepper active");
    stepper.clock = clock;
    stepper.needsReset = false;
  },
  'stepper_get_position oid=%c': (board, { oid }) =>
    board.respond('stepper_position', oid, board.lookUp(oid, Stepper).position),
};
