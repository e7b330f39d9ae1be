// The board's clock as a function of the host's.
//
// The board read its clock at some instant between the question and the answer. So a reading is out by at most half its
// round trip, however late the host noticed the answer, and a line is fitted in which long round trips count for little.
// `now` never jumps: it approaches each new line gradually.
import type { Clock } from '../../../control/clock.ts';

const WRAP = 2 ** 32;
const READINGS_TO_SETTLE = 8;
/** Of the readings in each such span, only that with the shortest round trip is kept. */
const SPAN_SECONDS = 1;
const SPANS_KEPT = 60;
const MIN_DOUBT_SECONDS = 0.0002;
/** What is expected of the drift before it is measured. A crystal is far better, a ceramic resonator somewhat worse. */
const USUAL_DRIFT = 0.001;
const MAX_DRIFT = 0.02;
const MIN_APPROACH_SECONDS = 0.5;
/** Approaching a new line changes the rate by no more than this share. */
const MAX_SLEW = 0.05;
const MAX_SURPRISE_SECONDS = 0.05;

interface Reading {
  readonly hostTime: number;
  /** The board's seconds less the host's. */
  readonly offset: number;
  readonly doubt: number;
}

export class BoardTime {
  /** Nominal ticks a second. */
  readonly frequency: number;
  private readonly clock: Clock;
  private readonly readings: Reading[] = [];
  private count = 0;
  private spanStart = -Infinity;
  private lastTicks = -Infinity;
  private line = { hostTime: 0, offset: 0, drift: 0 };
  private approach = { start: 0, gap: 0, seconds: MIN_APPROACH_SECONDS };

  constructor(frequency: number, clock: Clock) {
    this.frequency = frequency;
    this.clock = clock;
  }

  get isSettled(): boolean {
    return this.count >= READINGS_TO_SETTLE;
  }

  /** Positive if the board's clock is the faster. */
  get driftPpm(): number {
    return 1e6 * this.line.drift;
  }

  /** Ticks since the board started, with a fraction. Once settled, it never goes back. */
  now(): number {
    const hostTime = this.clock.now();
    return (hostTime + this.offsetAt(hostTime)) * this.frequency;
  }

  /** The full count nearest to the present that ends in these 32 bits. */
  unwrap(clock: number): number {
    return clock + WRAP * Math.round((this.now() - clock) / WRAP);
  }

  wentBack(ticks: number): boolean {
    return ticks < this.lastTicks;
  }

  /** Whether a clock that has run on steadily can have given this reading. */
  explains(ticks: number, askedAt: number, answeredAt: number): boolean {
    const latest = this.readings.at(-1);
    if (!latest) return true;
    const { hostTime, offset, doubt } = this.readingOf(ticks, askedAt, answeredAt);
    const allowed = MAX_SURPRISE_SECONDS + doubt + latest.doubt + MAX_DRIFT * (hostTime - latest.hostTime);
    return Math.abs(offset - this.fittedOffsetAt(hostTime)) <= allowed;
  }

  add(ticks: number, askedAt: number, answeredAt: number): void {
    const reading = this.readingOf(ticks, askedAt, answeredAt);
    const { readings, isSettled } = this;
    this.lastTicks = ticks;
    this.count++;
    if (askedAt - this.spanStart >= SPAN_SECONDS) {
      this.spanStart = askedAt;
      if (readings.push(reading) > SPANS_KEPT) readings.shift();
    } else if (reading.doubt < readings[readings.length - 1].doubt) readings[readings.length - 1] = reading;
    else return;
    const start = this.clock.now();
    const before = this.offsetAt(start);
    this.fit();
    const gap = isSettled ? before - this.fittedOffsetAt(start) : 0;
    this.approach = { start, gap, seconds: Math.max(MIN_APPROACH_SECONDS, Math.abs(gap) / MAX_SLEW) };
  }

  private readingOf(ticks: number, askedAt: number, answeredAt: number): Reading {
    const hostTime = (askedAt + answeredAt) / 2;
    const doubt = Math.max(MIN_DOUBT_SECONDS, (answeredAt - askedAt) / 2);
    return { hostTime, offset: ticks / this.frequency - hostTime, doubt };
  }

  /** Weighted least squares, drawn towards no drift while the readings are too close together to tell. */
  private fit(): void {
    const sum = (term: (reading: Reading) => number): number =>
      this.readings.reduce((total, reading) => total + term(reading) / reading.doubt ** 2, 0);
    const weight = sum(() => 1);
    const hostTime = sum((reading) => reading.hostTime) / weight;
    const offset = sum((reading) => reading.offset) / weight;
    const spread = sum((reading) => (reading.hostTime - hostTime) ** 2) + USUAL_DRIFT ** -2;
    const drift = sum((reading) => (reading.hostTime - hostTime) * (reading.offset - offset)) / spread;
    this.line = { hostTime, offset, drift: Math.max(-MAX_DRIFT, Math.min(MAX_DRIFT, drift)) };
  }

  private fittedOffsetAt(hostTime: number): number {
    return this.line.offset + this.line.drift * (hostTime - this.line.hostTime);
  }

  private offsetAt(hostTime: number): number {
    const { start, gap, seconds } = this.approach;
    return this.fittedOffsetAt(hostTime) + gap * Math.max(0, 1 - (hostTime - start) / seconds);
  }
}
