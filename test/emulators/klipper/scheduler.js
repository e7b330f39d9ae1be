// The board's timers. Inside, ticks do not wrap; a clock from the host is placed by a signed 32-bit difference.
import { Shutdown } from './codec.js';

const MAX_LATE_SECONDS = 0.001;

export class Scheduler {
  /** On steps, in all. */
  spentTicks = 0;
  #timers = [];
  /** When the processor has finished the events so far. */
  #busyUntil = 0;

  constructor(ticks, frequency) {
    this.now = ticks;
    this.mostLateTicks = MAX_LATE_SECONDS * frequency;
  }

  /** Anything 2^31 ticks or more ahead lies in the past. */
  place(clock) {
    return this.now + ((clock - this.now) | 0);
  }

  /** A timer is `{ fire() }`. It fires once; to go on, it calls `again`. */
  start(timer, clock) {
    if (this.place(clock) < this.now) throw new Shutdown('Timer too close');
    this.again(timer, this.place(clock));
  }

  again(timer, ticks) {
    timer.at = ticks;
    if (!this.#timers.includes(timer)) this.#timers.push(timer);
  }

  stop(timer) {
    timer.at = Infinity;
  }

  /** The event under way keeps the processor busy for this long. */
  spend(ticks) {
    this.spentTicks += ticks;
    this.#busyUntil = Math.max(this.#busyUntil, this.now) + ticks;
  }

  runUntil(ticks) {
    for (;;) {
      let next;
      for (const timer of this.#timers) if (timer.at <= ticks && (!next || timer.at < next.at)) next = timer;
      if (!next || this.#busyUntil > ticks) break;
      const due = next.at;
      next.at = Infinity;
      this.now = Math.max(this.now, due, Math.floor(this.#busyUntil));
      if (this.now - due > this.mostLateTicks && !next.isTask) throw new Shutdown('Rescheduled timer in the past');
      next.fire(due);
    }
    this.now = Math.max(this.now, ticks);
  }

  halt() {
    this.#timers = [];
  }

  /** Tasks are the main loop's work, which goes on in a shutdown. */
  stopAllButTasks() {
    this.#timers = this.#timers.filter((timer) => timer.isTask);
  }
}

/** Reads pins at a steady rate. While they cannot have changed, it sleeps through its turns, which saves only time. */
export class Sampler {
  isAsleep = false;

  constructor(board, pins, sample) {
    this.board = board;
    this.pins = pins;
    this.fire = sample;
    board.samplers.push(this);
  }

  start(clock, period) {
    this.isAsleep = false;
    this.period = period;
    this.board.scheduler.start(this, clock);
  }

  stop() {
    this.isAsleep = false;
    this.board.scheduler.stop(this);
  }

  sleep(lastTurn) {
    if (this.period === 0) throw new Shutdown('Rescheduled timer in the past');
    this.lastTurn = lastTurn;
    this.isAsleep = true;
  }

  wake() {
    const { scheduler } = this.board;
    const turns = Math.max(1, Math.ceil((scheduler.now - this.lastTurn) / this.period));
    this.isAsleep = false;
    scheduler.again(this, this.lastTurn + turns * this.period);
  }
}
