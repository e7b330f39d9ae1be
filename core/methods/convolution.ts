// Kong and Yang, section 4.2: two moving averages in cascade, which turn a jump in speed into an S-curve.
//
// Invariant: all that goes in comes out. A jump of V gives an acceleration of V / m and a jerk of V / (n m), in periods.
import { peakSpeed, rampOf, tangentialLimits } from './s-curves.ts';
import type { Setting } from './setting.ts';

/** The hybrid's stop may fill the first stage with 2 / (n - 1) more than the speed, and the limits must bear that. */
const SPARE_FIRST = 2;
const SPARE_SECOND = 1;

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
    this.delay = first + second - 2;
  }

  push(value: number): number {
    return this.second.push(this.first.push(value));
  }

  /** What still comes out once nothing more goes in. */
  drain(): number[] {
    return Array.from({ length: this.delay }, () => this.push(0));
  }
}

export function convolve(inputs: readonly number[], lengths: FilterLengths): number[] {
  const filter = new Cascade(lengths);
  return [...inputs.map((input) => filter.push(input)), ...filter.drain()];
}

/** Equations 9 to 11, with the share of the ramp that the jerk takes found from its limit. */
export function filterLengthsFor(speed: number, setting: Setting): FilterLengths {
  const { jerkSeconds, steadySeconds } = rampOf(0, speed, tangentialLimits(setting));
  const first = Math.ceil(jerkSeconds / setting.period) + SPARE_FIRST;
  return { first, second: Math.max(first, Math.ceil((jerkSeconds + steadySeconds) / setting.period) + SPARE_SECOND) };
}

/**
 * The filter for a track, and the mm a period to feed it. An input that ends before the filter has settled would add the
 * jerk of stopping to that of starting, so a short track gets a lower speed.
 */
export function cruiseFor(length: number, setting: Setting): { step: number; lengths: FilterLengths } {
  const speed = peakSpeed(0, 0, length, tangentialLimits(setting));
  const lengths = filterLengthsFor(speed, setting);
  return { step: Math.min(speed * setting.period, length / (lengths.first + lengths.second)), lengths };
}
