// Kong and Yang, section 4.2: two moving averages in cascade, which turn a jump in speed into an S-curve.
//
// Invariant: all that goes in comes out. A jump of V gives an acceleration of V / m and a jerk of V / (n m), in periods.
import { peakSpeed, rampOf, tangentialLimits, wholePeriods } from './s-curves.ts';
import type { Setting } from './setting.ts';

/** A stage of one period holds nothing, and the hybrid's stop needs this one to hold its compensation. */
const MIN_FIRST = 2;

/** The paper's n and m, in periods. */
export interface FilterLengths {
  readonly first: number;
  readonly second: number;
}

/** Equation 7. */
class MovingAverage {
  private readonly register: Float64Array;
  private sum: number;
  private oldest = 0;

  constructor(length: number, content: number) {
    this.register = new Float64Array(length).fill(content);
    this.sum = length * content;
  }

  push(value: number): number {
    this.sum += value - this.register[this.oldest];
    this.register[this.oldest] = value;
    this.oldest = (this.oldest + 1) % this.register.length;
    return Math.max(0, this.sum / this.register.length);
  }
}

export class Cascade {
  private readonly first: MovingAverage;
  private readonly second: MovingAverage;
  private readonly delay: number;

  /** Each stage starts full of its content. */
  constructor({ first, second }: FilterLengths, firstContent = 0, secondContent = 0) {
    this.first = new MovingAverage(first, firstContent);
    this.second = new MovingAverage(second, secondContent);
    this.delay = first + second;
  }

  push(value: number): number {
    return this.second.push(this.first.push(value));
  }

  /** What still comes out once nothing more goes in. It ends with two periods of rest, which keep the next start's jerk apart. */
  drain(): number[] {
    return Array.from({ length: this.delay }, () => this.push(0));
  }
}

export function convolve(inputs: readonly number[], lengths: FilterLengths): number[] {
  const filter = new Cascade(lengths);
  return [...inputs.map((input) => filter.push(input)), ...filter.drain()];
}

/**
 * The filter for a track (equations 9 to 11, with the jerk's share of the ramp found from its limit), and the mm a period
 * to feed it, a whole number of times. An input that ends before the filter has settled would add the jerk of stopping to
 * that of starting, so a short track gets a lower speed.
 */
export function cruiseFor(length: number, setting: Setting): { step: number; count: number; lengths: FilterLengths } {
  const limits = tangentialLimits(setting);
  const periodsIn = (seconds: number): number => wholePeriods(seconds, setting.period);
  const speed = peakSpeed(0, 0, length, limits);
  const { jerkSeconds, steadySeconds } = rampOf(0, speed, limits);
  const first = Math.max(MIN_FIRST, periodsIn(jerkSeconds));
  const second = Math.max(first, periodsIn(jerkSeconds + steadySeconds));
  const count = Math.max(first + second, periodsIn(length / speed));
  return { step: length / count, count, lengths: { first, second } };
}
