import { codeOfLimit, type BindingLimit } from './protocol/binding-limits.ts';
import type { TimingPreview } from './protocol/messages.ts';

/** Past this many samples, the closest are dropped. */
const MAX_SAMPLES = 100_000;

const COLUMNS = [
  'times',
  'waits',
  'distances',
  'speeds',
  'feeds',
  'rapidTimes',
  'leastRapidTimes',
  'lockedTimes',
  'limits',
] as const;
type Sample = Record<(typeof COLUMNS)[number], number>;

/** A short part of the motion. Speeds are in mm/s. */
export interface Step {
  readonly seconds: number;
  readonly endDistance: number;
  readonly startSpeed: number;
  /** Infinity in a rapid. */
  readonly feed: number;
  /** What the joints allow a rapid; unused in a cut. */
  readonly rapidSpeed: number;
  /** A rough timing knows neither. */
  readonly lockedShare?: number;
  readonly limit?: BindingLimit;
}

/** Turns a job's steps, in their order, into a timing of bounded size. */
export class TimingRecorder {
  readonly #rows = new Float64Array((MAX_SAMPLES + 1) * COLUMNS.length);
  readonly #now: Sample = {
    times: 0,
    waits: 0,
    distances: 0,
    speeds: 0,
    feeds: NaN,
    rapidTimes: 0,
    leastRapidTimes: 0,
    lockedTimes: 0,
    limits: 0,
  };
  #count = 0;
  /** A step gets a sample if it lasts this long, or the last sample is this old. So a sample speaks for its own step, or for a short time. */
  #spacing = 0;
  #sampledAt = -Infinity;

  move({ seconds, endDistance, startSpeed, feed, rapidSpeed, lockedShare = 0, limit = { kind: 'none' } }: Step): void {
    const now = this.#now;
    if (this.#isDue(now.times, seconds)) this.#sample(startSpeed, feed === Infinity ? NaN : feed, limit);
    now.lockedTimes += lockedShare * seconds;
    if (feed === Infinity) {
      now.rapidTimes += seconds;
      now.leastRapidTimes += (endDistance - now.distances) / rapidSpeed;
    }
    now.times += seconds;
    now.distances = endDistance;
  }

  /** `isWait` tells a dwell or a spindle wait from the rest of a period. */
  stand(seconds: number, isWait: boolean): void {
    this.#sample(0, NaN, { kind: 'wait' });
    this.#now.times += seconds;
    if (isWait) this.#now.waits += seconds;
  }

  finish(): TimingPreview {
    this.#sample(0, NaN, { kind: 'wait' });
    const column = (name: keyof Sample): Float64Array => {
      const offset = COLUMNS.indexOf(name);
      return new Float64Array(this.#count).map((_, sample) => this.#rows[sample * COLUMNS.length + offset]);
    };
    return {
      times: column('times'),
      waits: column('waits'),
      distances: column('distances'),
      speeds: new Float32Array(column('speeds')),
      feeds: new Float32Array(column('feeds')),
      rapidTimes: column('rapidTimes'),
      leastRapidTimes: column('leastRapidTimes'),
      lockedTimes: column('lockedTimes'),
      limits: new Uint8Array(column('limits')),
    };
  }

  #isDue(time: number, seconds: number): boolean {
    return seconds >= this.#spacing || time >= this.#sampledAt + this.#spacing;
  }

  #sample(speed: number, feed: number, limit: BindingLimit): void {
    if (this.#count > MAX_SAMPLES) this.#thin();
    const now = this.#now;
    now.speeds = speed;
    now.feeds = feed;
    now.limits = codeOfLimit(limit);
    COLUMNS.forEach((name, offset) => (this.#rows[this.#count * COLUMNS.length + offset] = now[name]));
    this.#count++;
    this.#sampledAt = now.times;
  }

  /** Keeps at most two samples in each spacing of time, which is at most three quarters of them. */
  #thin(): void {
    const [rows, width, count] = [this.#rows, COLUMNS.length, this.#count];
    this.#spacing = Math.max(Number.MIN_VALUE, (this.#now.times * 8) / (3 * count));
    this.#sampledAt = -Infinity;
    this.#count = 0;
    for (let row = 0; row < count; row++) {
      const time = rows[row * width];
      if (!this.#isDue(time, (row + 1 < count ? rows[(row + 1) * width] : this.#now.times) - time)) continue;
      rows.copyWithin(this.#count++ * width, row * width, (row + 1) * width);
      this.#sampledAt = time;
    }
  }
}
