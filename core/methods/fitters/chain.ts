// Straight blocks in a row, as the fitters see them, and how far a fitted curve strays from them.
//
// Invariant: a fitted curve's parameter is the distance along its chain. Walking both by that one number is a way to walk
// them side by side, so the largest gap on that walk is at least their Fréchet distance.
import { halve, splitBezier, type Bezier, type WeightedPoint } from '../../geometry/nurbs.ts';
import { findInterval } from '../../geometry/polyline.ts';
import { distance, norm, radiansBetween, subtract, vectorOf, type Vector } from '../../geometry/vector.ts';
import { SAME_POINT_MM } from '../nurbs/bezier.ts';
import { splineOf } from '../nurbs/from-blocks.ts';
import type { Spline } from '../nurbs/spline.ts';

/** After so many, a curve's control points overstate its reach by about a hundredth. */
const GAP_HALVINGS = 3;

export interface Chain {
  readonly points: readonly Vector[];
  /** Of each point from the first, along the chain; strictly ascending. */
  readonly distances: readonly number[];
  readonly length: number;
}

export function chainOf(vertices: readonly Vector[]): Chain {
  const points = [vertices[0]];
  const distances = [0];
  for (const vertex of vertices) {
    const step = distance(points[points.length - 1], vertex);
    if (step < SAME_POINT_MM) continue;
    points.push(vertex);
    distances.push(distances[distances.length - 1] + step);
  }
  return { points, distances, length: distances[distances.length - 1] };
}

export function pointAlong({ points, distances }: Chain, mm: number): Vector {
  const i = findInterval(distances, mm);
  const share = (mm - distances[i]) / (distances[i + 1] - distances[i]);
  return vectorOf((axis) => (1 - share) * points[i][axis] + share * points[i + 1][axis]);
}

/** Radians; 0 at the ends. */
export function turnAt({ points }: Chain, vertex: number): number {
  if (vertex === 0 || vertex === points.length - 1) return 0;
  return radiansBetween(subtract(points[vertex], points[vertex - 1]), subtract(points[vertex + 1], points[vertex]));
}

/** The parts between some inner vertices, given in ascending order. */
export function cutAt({ points }: Chain, vertices: readonly number[]): Chain[] {
  const ends = [0, ...vertices, points.length - 1];
  return ends.slice(1).map((last, i) => chainOf(points.slice(ends[i], last + 1)));
}

export function cutAtCorners(chain: Chain, maxCorner: number): Chain[] {
  return cutAt(
    chain,
    [...chain.points.keys()].filter((vertex) => turnAt(chain, vertex) > maxCorner),
  );
}

export function splineOfLine(from: Vector, to: Vector): Spline {
  return splineOf({ kind: 'line', from, to });
}

/**
 * For each interval between two `marks`, which are distances from 0 to the chain's length: a bound on the gap between the
 * chain and a curve without weights. One under `harmless` is not tightened, and one that is no number is Infinity.
 */
export function gapsOf(curve: Spline, chain: Chain, marks: readonly number[], harmless: number): Float64Array {
  const gaps = new Float64Array(marks.length - 1);
  let [span, vertex, mark] = [0, 0, 0];
  let [rest] = curve.beziers;
  for (let from = 0; from < chain.length;) {
    const spanEnd = span + 1 < curve.beziers.length ? curve.breaks[span + 1] : chain.length;
    const to = Math.min(spanEnd, chain.distances[vertex + 1], marks[mark + 1]);
    const [part, after] = splitBezier(rest, (to - from) / (spanEnd - from));
    const gap = reachOf(lessLine(part, pointAlong(chain, from), pointAlong(chain, to)), harmless, GAP_HALVINGS);
    gaps[mark] = Math.max(gaps[mark], Number.isNaN(gap) ? Infinity : gap);
    rest = to === spanEnd ? curve.beziers[++span] : after;
    if (to === chain.distances[vertex + 1]) vertex++;
    if (to === marks[mark + 1]) mark++;
    from = to;
  }
  return gaps;
}

function lessLine(bezier: Bezier, from: Vector, to: Vector): Bezier {
  return bezier.map((point, i): WeightedPoint => {
    const share = i / (bezier.length - 1);
    const less = (axis: number): number => point[axis] - from[axis] - share * (to[axis] - from[axis]);
    return [less(0), less(1), less(2), 1];
  });
}

/** A bound on a curve's distance from the origin: it lies among its control points. */
function reachOf(bezier: Bezier, harmless: number, halvings: number): number {
  const reach = bezier.reduce((most, point) => Math.max(most, norm(point[0], point[1], point[2])), 0);
  if (halvings === 0 || !(reach > harmless)) return reach;
  return Math.max(...halve(bezier).map((half) => reachOf(half, harmless, halvings - 1)));
}

/** The items in runs, within which `belongs` is true of all; each other item is a run by itself. */
export function runsOf<Item>(items: readonly Item[], belongs: (item: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, i) => {
    if (i > 0 && belongs(item) && belongs(items[i - 1])) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}
