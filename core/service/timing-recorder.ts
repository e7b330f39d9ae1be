import type { TimingPreview } from './protocol/messages.ts';

/** Past this many samples, every other one is dropped. */
const MAX_SAMPLES = 100_000;

const COLUMNS = ['times', 'waits', 'distances', 'speeds', 'feeds', 'rapidTimes', 'leastRapidTimes'] as const;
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
  };
  #count = 0;
  /** Samples lie at least this far apart in time. */
  #spacing = 0;
  #sampledAt = -Infinity;

  move({ seconds, endDistance, startSpeed, feed, rapidSpeed }: Step): void {
    const now = this.#now;
    if (now.times >= this.#sampledAt + this.#spacing) this.#sample(startSpeed, feed === Infinity ? NaN : feed);
    if (feed === Infinity) {
      now.rapidTimes += seconds;
      now.leastRapidTimes += (endDistance - now.distances) / rapidSpeed;
    }
    now.times += seconds;
    now.distances = endDistance;
  }

  /** `isWait` tells a dwell or a spindle wait from the rest of a period. */
  stand(seconds: number, isWait: boolean): void {
    this.#sample(0, NaN);
    this.#now.times += seconds;
    if (isWait) this.#now.waits += seconds;
  }

  finish(): TimingPreview {
    this.#sample(0, NaN);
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
    };
  }

  #sample(speed: number, feed: number): void {
    if (this.#count > MAX_SAMPLES) this.#halve();
    const now = this.#now;
    now.speeds = speed;
    now.feeds = feed;
    COLUMNS.forEach((name, offset) => (this.#rows[this.#count * COLUMNS.length + offset] = now[name]));
    this.#count++;
    this.#sampledAt = now.times;
  }

  #halve(): void {
    const width = COLUMNS.length;
    this.#count = Math.ceil(this.#count / 2);
    for (let row = 1; row < this.#count; row++)
      this.#rows.copyWithin(row * width, 2 * row * width, (2 * row + 1) * width);
    this.#spacing = this.#now.times / this.#count;
  }
}
