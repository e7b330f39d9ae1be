// The parameter as a Taylor series in the length, cut off after one or two terms. Most of the papers start from these.
import { dot } from '../../geometry/vector.ts';
import type { Spline } from '../nurbs/spline.ts';
import { interpolatorOf } from './walk.ts';

export function firstOrderStep(curve: Spline, parameter: number, step: number): number {
  return parameter + step / curve.rateAt(parameter);
}

export function secondOrderStep(curve: Spline, parameter: number, step: number): number {
  const [, first, second] = curve.derivativesAt(parameter, 2);
  const squaredRate = dot(first, first);
  return parameter + step / Math.sqrt(squaredRate) - (step ** 2 * dot(first, second)) / (2 * squaredRate ** 2);
}

export const firstOrder = interpolatorOf((track) => (parameter, step) => firstOrderStep(track, parameter, step));
export const secondOrder = interpolatorOf((track) => (parameter, step) => secondOrderStep(track, parameter, step));
