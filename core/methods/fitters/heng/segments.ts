// Heng (2008), section 3.2: cubic segments of six data points each, placed by least squares under the beta constraints.
//
// Invariant: at every join the two segments share their point, their tangent and their centre of curvature.
import type { Vector } from '../../../geometry/vector.ts';
import { BandedSystem } from '../../nurbs/banded.ts';
import { averagedKnots, basisAt } from '../../nurbs/basis.ts';

export const DEGREE = 3;
/** The thesis's n: a segment has one more data point than this, and as many control points. */
export const STEPS_IN_SEGMENT = 5;
/** A join's multipliers, of its tangent and of its curvature. */
const ORDERS = [1, 2];

export interface Segment {
  readonly knots: readonly number[];
  readonly points: readonly Vector[];
}

/**
 * Solves equation 3.29. `parameters` are the data's summed chord lengths, and each segment keeps its share of them where
 * the thesis runs from 0 to 1. Its rule of thumb for β1 (3.17) is then 1 at every join, and β2 is 0. `betas` gives other
 * values of β1, in the thesis's terms, for the join after each segment; one after the last closes the curve.
 */
export function fitSegments(
  data: readonly Vector[],
  parameters: readonly number[],
  betas: readonly number[] = [],
): Segment[] {
  const count = Math.floor((data.length - 1) / STEPS_IN_SEGMENT);
  const isClosed = betas.length === count;
  // A segment's unknowns are its control points and, before the next one's, its join's multipliers: that keeps the band narrow.
  const segments = Array.from({ length: count }, (_, k) => {
    const first = k * STEPS_IN_SEGMENT;
    const own = parameters.slice(first, k + 1 < count ? first + STEPS_IN_SEGMENT + 1 : undefined);
    const unknowns = own.map((_, i) => first + i + ORDERS.length * (i === 0 && k > 0 ? k - 1 : k));
    const [start, end] = [own[0], own[own.length - 1]];
    return { first, own, unknowns, start, end, knots: averagedKnots(DEGREE, own), last: unknowns[own.length - 1] };
  });
  const lastPoint = segments[count - 1].last;
  const size = lastPoint + 1 + (isClosed ? ORDERS.length : 0);
  const system = new BandedSystem(size, isClosed ? size : DEGREE + ORDERS.length + 1);
  const termsAt = (k: number, parameter: number, order: number): [number[], readonly number[]] => {
    const { first, values } = basisAt(segments[k].knots, DEGREE, parameter, order);
    return [segments[k].unknowns.slice(first, first + DEGREE + 1), values];
  };

  segments.forEach(({ first, own, start, end, last }, k) => {
    for (let i = k === 0 ? 0 : 1; i < own.length; i++) system.addWish(...termsAt(k, own[i], 0), data[first + i]);
    if (k + 1 === count && !isClosed) return;
    const next = (k + 1) % count;
    const beta = k < betas.length ? (betas[k] * (end - start)) / (segments[next].end - segments[next].start) : 1;
    for (const order of ORDERS) {
      const addSide = ([unknowns, values]: ReturnType<typeof termsAt>, factor: number): void =>
        unknowns.forEach((unknown, i) => {
          // The width keeps the constraints of long and of short segments alike in size.
          const entry = factor * values[i] * (end - start) ** order;
          system.add(last + order, unknown, entry);
          system.add(unknown, last + order, entry);
        });
      addSide(termsAt(k, end, order), beta ** order);
      addSide(termsAt(next, segments[next].start, order), -1);
    }
  });
  const ends = [data[0], data[data.length - 1]];
  system.pin(0, ends[0]);
  system.pin(lastPoint, ends[1]);
  const solution = system.solve();
  [solution[0], solution[lastPoint]] = ends;
  return segments.map(({ knots, unknowns }) => ({ knots, points: unknowns.map((unknown) => solution[unknown]) }));
}
