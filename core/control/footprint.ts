// Where a program cuts, seen from above.
import type { Moves } from '../gcode/program.ts';
import { convexHull, type PlanePoint } from '../geometry/convex-hull.ts';
import { flatten } from '../geometry/flatten.ts';

/** The outline is judged by eye. */
const FLATTENING_MM = 0.05;
/** Points gathered before those inside the hull are dropped. */
const BATCH_POINTS = 4096;

/** In machine coordinates. */
export interface Footprint {
  readonly corners: readonly PlanePoint[];
  /** The highest Z of any cut. */
  readonly top: number;
}

/** Undefined for a program without a cut. */
export function footprintOf(moves: Moves): Footprint | undefined {
  let points: PlanePoint[] = [];
  let room = BATCH_POINTS;
  let top = -Infinity;
  for (let index = 0; index < moves.length; index++) {
    if (moves.feedAt(index) === Infinity) continue;
    const { curve } = moves.get(index);
    for (const [x, y, z] of [curve.from, ...flatten(curve, FLATTENING_MM)]) {
      const last = points.at(-1);
      if (last?.[0] !== x || last[1] !== y) points.push([x, y]);
      top = Math.max(top, z);
    }
    if (points.length < room) continue;
    points = convexHull(points);
    room = 2 * points.length + BATCH_POINTS;
  }
  return points.length > 0 ? { corners: convexHull(points), top } : undefined;
}
