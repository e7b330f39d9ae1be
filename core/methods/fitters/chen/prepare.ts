// Chen and Tsai (2017): what is done to the points before they are fitted. `band` is the paper's Ec, in mm.
import { between, distance, dot, subtract, type Vector } from '../../../geometry/vector.ts';

/** The share of the way from one point to another, no less than `least`, that is nearest to a third. */
function footShare(point: Vector, from: Vector, to: Vector, least: number): number {
  const chord = subtract(to, from);
  return Math.min(1, Math.max(least, dot(subtract(point, from), chord) / dot(chord, chord) || 0));
}

/** The points must also come in order, or a path that doubles back would lose its turn. */
function isStraight(points: readonly Vector[], first: number, last: number, band: number): boolean {
  for (let i = first + 1, share = 0; i < last; i++) {
    share = footShare(points[i], points[first], points[last], share);
    if (distance(points[i], between(points[first], points[last], share)) > band) return false;
  }
  return true;
}

/**
 * The linear segment filter: the ends, from 0 on, of groups of points that each lie within the band of their own chord.
 * The paper adds a point at a time; doubling the stride keeps the cost of a long line from growing with its square.
 */
export function straightGroups(points: readonly Vector[], band: number): number[] {
  const ends = [0];
  for (let first = 0; first + 1 < points.length; first = ends[ends.length - 1]) {
    let last = first + 1;
    for (let stride = 1; stride >= 1;) {
      const fits = last + stride < points.length && isStraight(points, first, last + stride, band);
      if (fits) last += stride;
      stride *= fits ? 2 : 0.5;
    }
    ends.push(last);
  }
  return ends;
}

/** Each inner point moves towards the chord between its neighbours: onto it, or by the band if that is less. */
export function reshape(points: readonly Vector[], band: number): Vector[] {
  return points.map((point, i) => {
    if (i === 0 || i === points.length - 1) return point;
    const foot = between(points[i - 1], points[i + 1], footShare(point, points[i - 1], points[i + 1], 0));
    const gap = distance(point, foot);
    return gap <= band ? foot : between(point, foot, band / gap);
  });
}
