// A B-spline's basis functions, for the stages that solve for control points.
import { findInterval } from '../../geometry/polyline.ts';

/** The degree + 1 functions that are not 0 at a parameter. */
export interface Basis {
  /** The control point that the first of them belongs to. */
  readonly first: number;
  readonly values: readonly number[];
}

/** The functions, or their derivatives of some `order` up to the degree. The knots are clamped. */
export function basisAt(knots: readonly number[], degree: number, parameter: number, order = 0): Basis {
  const span = Math.min(Math.max(findInterval(knots, parameter), degree), knots.length - degree - 2);
  const values = [1];
  // Cox and de Boor's recurrence, whose last `order` levels differentiate.
  for (let level = 1; level <= degree; level++) {
    const differentiates = level > degree - order;
    let carried = 0;
    for (let i = 0; i < level; i++) {
      const low = knots[span + 1 + i - level];
      const high = knots[span + 1 + i];
      const share = values[i] / (high - low);
      values[i] = carried + share * (differentiates ? -level : high - parameter);
      carried = share * (differentiates ? level : parameter - low);
    }
    values.push(carried);
  }
  return { first: span - degree, values };
}

export function clampedKnots(degree: number, start: number, inner: readonly number[], end: number): number[] {
  const repeated = (knot: number): number[] => new Array<number>(degree + 1).fill(knot);
  return [...repeated(start), ...inner, ...repeated(end)];
}

/** Each is the mean of `degree` parameters in a row, so that one control point for each of them can interpolate. */
export function averagedKnots(degree: number, parameters: readonly number[]): number[] {
  const inner = parameters
    .slice(degree + 1)
    .map((_, i) => parameters.slice(i + 1, i + 1 + degree).reduce((sum, parameter) => sum + parameter) / degree);
  return clampedKnots(degree, parameters[0], inner, parameters[parameters.length - 1]);
}
