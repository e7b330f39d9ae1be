// Chen and Tsai (2017): a B-spline near to some points and to their first derivatives, and the search for a small one.
import { add, distance, scale, subtract, type Vector } from '../../../geometry/vector.ts';
import { BandedSystem } from '../../nurbs/banded.ts';
import { basisAt, clampedKnots } from '../../nurbs/basis.ts';
import { splineOfNurbs } from '../../nurbs/from-blocks.ts';
import type { Spline } from '../../nurbs/spline.ts';
import { gapsOf, type Chain } from '../chain.ts';
import { reshape } from './prepare.ts';

/** The paper gives none of its search's bounds. A penalty, its λ, is in squares of the points' mean spacing. */
const DEGREES = [3, 4, 5];
const PENALTIES = [0.01, 0.1, 1];
/** Its e'max, for a parameter in mm. */
const MAX_SLOPE_ERROR = 0.05;

export interface Data {
  /** The blocks, which the curve is held to. Their distances are the points' parameters (equation 4, not scaled to 1). */
  readonly chain: Chain;
  readonly points: readonly Vector[];
  readonly slopes: readonly Vector[];
  /** Unit directions that the curve must have at its start and at its end, if any. */
  readonly tangents: Tangents;
}

export type Tangents = readonly [Vector | undefined, Vector | undefined];

export interface Fit {
  readonly curve: Spline;
  readonly controlCount: number;
  /** The largest e' (equation 10). */
  readonly slopeError: number;
  /** For each block, its gap from the curve or its ends' e', as a share of what is allowed. */
  readonly misses: Float64Array;
}

/** The paper does not say how it finds a point's derivative. Here it is that of the parabola through three points. */
export function dataOf(chain: Chain, band: number, tangents: Tangents): Data {
  const points = reshape(chain.points, band);
  const widths = chain.distances.slice(1).map((to, i) => to - chain.distances[i]);
  const chords = widths.map((width, i) => scale(subtract(points[i + 1], points[i]), 1 / width));
  const slopes = points.map((_, i) => {
    if (chords.length === 1) return chords[0];
    const middle = Math.min(Math.max(i, 1), chords.length - 1);
    const offset = 2 * (chain.distances[i] - chain.distances[middle]) + widths[middle - 1];
    const share = offset / (widths[middle - 1] + widths[middle]);
    return add(scale(chords[middle - 1], 1 - share), scale(chords[middle], share));
  });
  slopes[0] = tangents[0] ?? slopes[0];
  slopes[chords.length] = tangents[1] ?? slopes[chords.length];
  return { chain, points, slopes, tangents };
}

/** Equation 5: each span gets the same number of points. */
function knotsFor({ distances, length }: Chain, degree: number, controlCount: number): number[] {
  const spans = controlCount - degree;
  const inner = Array.from({ length: spans - 1 }, (_, j) => {
    const place = ((j + 1) * distances.length) / spans;
    const i = Math.floor(place);
    return distances[i - 1] + (place - i) * (distances[i] - distances[i - 1]);
  });
  return clampedKnots(degree, 0, inner, length);
}

/** Equation 16, with N'ᵀN' and N'ᵀQ' where it misprints NᵀN' and NᵀQ'. The ends are held, which the paper leaves free. */
export function leastSquares(
  { chain, points, slopes, tangents }: Data,
  degree: number,
  knots: readonly number[],
  penalty: number,
): Spline {
  const count = knots.length - degree - 1;
  const system = new BandedSystem(count, degree);
  chain.distances.forEach((parameter, k) => {
    const { first, values } = basisAt(knots, degree, parameter);
    const unknowns = values.map((_, i) => first + i);
    system.addWish(unknowns, values, points[k]);
    system.addWish(unknowns, basisAt(knots, degree, parameter, 1).values, slopes[k], penalty);
  });
  const [from, to] = [points[0], points[points.length - 1]];
  const pins: [number, Vector][] = [
    [0, from],
    [count - 1, to],
  ];
  if (tangents[0]) pins.push([1, add(from, scale(tangents[0], knots[degree + 1] / degree))]);
  if (tangents[1]) pins.push([count - 2, add(to, scale(tangents[1], (knots[count - 1] - chain.length) / degree))]);
  for (const [index, point] of pins) system.pin(index, point);
  const controls = system.solve();
  for (const [index, point] of pins) controls[index] = point;
  return splineOfNurbs({ degree, knots, points: controls, weights: controls.map(() => 1) });
}

export function slopeErrorsOf(curve: Spline, { chain, slopes }: Data): number[] {
  return slopes.map((slope, k) => distance(curve.derivativesAt(chain.distances[k], 1)[1], slope));
}

/** Steps 3 to 7: the penalty rises until the derivatives are near enough. */
function fitWith(data: Data, degree: number, controlCount: number, tolerance: number): Fit {
  const { chain } = data;
  const knots = knotsFor(chain, degree, controlCount);
  for (let i = 0; ; i++) {
    const curve = leastSquares(data, degree, knots, PENALTIES[i] * (chain.length / (chain.points.length - 1)) ** 2);
    const errors = slopeErrorsOf(curve, data);
    const slopeError = errors.reduce((most, error) => Math.max(most, error));
    if (slopeError > MAX_SLOPE_ERROR && i + 1 < PENALTIES.length) continue;
    const misses = gapsOf(curve, chain, chain.distances, tolerance).map((gap, block) =>
      gap === Infinity ? gap : Math.max(gap / tolerance, Math.max(errors[block], errors[block + 1]) / MAX_SLOPE_ERROR),
    );
    return { curve, controlCount, slopeError, misses };
  }
}

export function isGood({ misses }: Fit): boolean {
  return misses.every((miss) => miss <= 1);
}

/**
 * Steps 8 to 11: the lowest degree that fits, with few control points. The paper adds one at a time, where this bisects.
 * If nothing fits, it is the closest cubic.
 */
export function searchFit(data: Data, tolerance: number): Fit {
  const most = data.points.length + data.tangents.filter(Boolean).length;
  const failures: Fit[] = [];
  for (const degree of DEGREES) {
    let best = fitWith(data, degree, Math.max(most, degree + 1), tolerance);
    if (!isGood(best)) {
      failures.push(best);
      if (most <= degree + 1) break;
      continue;
    }
    for (let tooFew = degree; best.controlCount - tooFew > 1;) {
      const fit = fitWith(data, degree, (tooFew + best.controlCount) >> 1, tolerance);
      if (isGood(fit)) best = fit;
      else tooFew = fit.controlCount;
    }
    return best;
  }
  return failures[0];
}
