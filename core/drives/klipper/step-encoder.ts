// One motor's steps as the board's commands, with the direction and the step clock that go with them.
import type { BoardClock } from './board-clock.ts';
import { nextMove, ticksOf, type StepMove } from './step-compressor.ts';
import type { StepSink } from './step-generator.ts';

/** With the least gap below, and its own tolerance, this keeps every step within 25 µs. */
const TOLERANCE_SECONDS = 18e-6;
/** A joint that only just crosses a half step and turns back would step twice at the same instant. */
const MIN_GAP_SECONDS = 4e-6;
/** After this long the board's stepper is sure to be idle, and its clock has not yet wrapped. */
const LONG_REST_SECONDS = 1;

export interface QueuedMove extends StepMove {
  /** The ticks of its first step. */
  readonly due: number;
  /** To be sent before it, where given. */
  readonly resetTo: number | undefined;
  readonly direction: number | undefined;
}

export class StepEncoder implements StepSink {
  /** Of all the steps so far, with their signs. */
  count = 0;
  private readonly clock: Pick<BoardClock, 'frequency' | 'ticksAt'>;
  private readonly emit: (move: QueuedMove) => void;
  private times = new Float64Array(1024);
  private waiting = 0;
  private direction = 0;
  private sentDirection = 0;
  private lastTicks = -Infinity;

  constructor(clock: Pick<BoardClock, 'frequency' | 'ticksAt'>, emit: (move: QueuedMove) => void) {
    this.clock = clock;
    this.emit = emit;
  }

  add(time: number, direction: number): void {
    if (direction !== this.direction) this.flush();
    if (this.waiting === this.times.length) {
      const more = new Float64Array(2 * this.waiting);
      more.set(this.times);
      this.times = more;
    }
    this.direction = direction;
    this.times[this.waiting++] = this.clock.ticksAt(time);
    this.count += direction;
  }

  flush(): void {
    const { times, waiting } = this;
    const { frequency } = this.clock;
    if (waiting === 0) return;
    times[0] = Math.max(times[0], this.lastTicks + MIN_GAP_SECONDS * frequency);
    for (let first = 0; first < waiting;) {
      const hasRested = times[first] - this.lastTicks > LONG_REST_SECONDS * frequency;
      if (hasRested) this.lastTicks = Math.round(times[first] - frequency / 1000);
      const move = nextMove(times, first, waiting, this.lastTicks, TOLERANCE_SECONDS * frequency);
      this.emit({
        ...move,
        due: this.lastTicks + move.interval,
        resetTo: hasRested ? this.lastTicks : undefined,
        direction: this.direction === this.sentDirection ? undefined : this.direction,
      });
      this.sentDirection = this.direction;
      this.lastTicks += ticksOf(move);
      first += move.count;
    }
    this.waiting = 0;
  }

  /** A stepper that a trigger has stopped forgets its direction, and ignores moves until its clock is reset. */
  restartAt(count: number): void {
    this.count = count;
    this.waiting = this.sentDirection = 0;
    this.lastTicks = -Infinity;
  }
}
