// Kong and Yang, section 4.3: the filter smooths the increments of the parameter, not the speed.
//
// Invariant: the increments add up to the parameter's range, so the tool ends on the end point. The filter's lag applies
// each of them where the curve's rate is another, and so the feed wanders.
import { convolve, type FilterLengths } from '../../convolution.ts';
import { MIN_STEP } from '../walk.ts';
import type { Converter } from './converter.ts';

/** The parameter after each of the increments. */
export function accumulate(from: number, increments: readonly number[]): number[] {
  let parameter = from;
  return increments.map((increment) => (parameter += increment));
}

/** The parameter after each period, at a coarse speed of `step` mm a period. */
export function convolveParameter(converter: Converter, step: number, lengths: FilterLengths): number[] {
  const { curve } = converter;
  const coarse: number[] = [];
  for (let parameter = curve.start; curve.length - curve.lengthAt(parameter) > MIN_STEP;) {
    const next = converter.after(parameter, step);
    coarse.push(next - parameter);
    parameter = next;
  }
  return accumulate(curve.start, convolve(coarse, lengths));
}
