// Kong and Yang, section 5: convolution in speed until the stop is due, and then in the parameter.
//
// Invariant: at the switch the filter is filled with just what is left of the parameter, so the tool comes to rest on the
// end point without knowing the curve's length.
import { Cascade, type FilterLengths } from '../../convolution.ts';
import type { Converter } from './converter.ts';
import { accumulate } from './parameter-convolution.ts';

/** On a line a period falls right on the switch point, and must not count as past it. */
const ROUNDING = 1e-6;

export interface HybridRun {
  /** After each period. */
  readonly parameters: readonly number[];
  /** The periods before the switch. */
  readonly switchesAfter: number;
}

/** Equation 13. It counts the period that still makes the whole `increment`. */
export function stoppingRange(increment: number, { first, second }: FilterLengths): number {
  return ((first + second) / 2) * increment;
}

/** Equations 15 to 18: increments that start at `increment`, die away, and add up to `left`. */
export function stoppingIncrements(increment: number, left: number, lengths: FilterLengths): number[] {
  const { first, second } = lengths;
  const exact = (2 * left) / (first + second);
  const compensation = ((increment - exact) * (second + 1)) / (first - 1);
  return [increment, ...new Cascade(lengths, exact - compensation, increment).drain()];
}

/**
 * `stepAt` is asked once for each period in turn, up to the switch, for the smoothed mm to cover in it. The paper switches
 * in the first period past its switch point (equation 14), which drops the first stage by up to three times what the jerk
 * allows. This switches in the last period before that point, which adds at most the share 2 / (n - 1) to the jerk.
 */
export function runHybrid(converter: Converter, lengths: FilterLengths, stepAt: (index: number) => number): HybridRun {
  const { curve } = converter;
  const parameters: number[] = [];
  for (let parameter = curve.start; ;) {
    const next = converter.after(parameter, stepAt(parameters.length));
    const increment = next - parameter;
    if (next >= curve.end || curve.end - next < (1 - ROUNDING) * stoppingRange(increment, lengths)) {
      const stop = accumulate(parameter, stoppingIncrements(increment, curve.end - parameter, lengths));
      return { parameters: [...parameters, ...stop], switchesAfter: parameters.length };
    }
    parameters.push((parameter = next));
  }
}

/**
 * Section 6, point 5: the coarse speed may change in any period, as with a feed override, and nothing is planned again.
 * `overrideAt` gives the share of `step`. It may be 0 for a while, and has no say once the stop has begun.
 */
export function runWithOverride(
  converter: Converter,
  step: number,
  lengths: FilterLengths,
  overrideAt: (index: number) => number,
): HybridRun {
  const filter = new Cascade(lengths);
  return runHybrid(converter, lengths, (index) => {
    const override = overrideAt(index);
    if (!(override >= 0 && override < Infinity)) throw new RangeError(`The override in period ${index} is ${override}`);
    return filter.push(override * step);
  });
}
