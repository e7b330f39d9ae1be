// The circle or helix that can stand for some pieces of the path, from the first vertex to the last.
//
// Places are compared at the same angle about the centre. There the path lies inside its vertices by up to a piece's
// sag, and the board inside the arc by up to a chord's, so the gap is bounded from the vertices and the two sags.
import type { Plane } from '../../geometry/curve.ts';
import { POSE_SIZE, ROTARY } from '../../geometry/pose.ts';
import type { ToolPath } from '../../geometry/tool-path.ts';
import { norm, vectorOf } from '../../geometry/vector.ts';
import type { BlockArc } from './block.ts';
import { chordCountOf, ROUNDING, SINGLE_PRECISION } from './board.ts';
import { allowanceOf, lossAt } from './fit-line.ts';

/** Single precision places a point of a larger arc no better than to a micrometre. */
const MAX_RADIUS_MM = 2000;
/** Far from what rounding could make a full circle of. */
const MIN_SWEEP_RADIANS = 0.002;
const MIN_LENGTH_MM = 0.01;
const MIN_BULGE_MM = 5 * ROUNDING;
/** The board turns from one chord to the next by a series, which drifts at larger angles. */
const MAX_CHORD_RADIANS = 0.5;
/** Over a longer piece, "inside" is not one direction. */
const MAX_PIECE_RADIANS = 0.6;
/** Rounding can cost the board a chord where the count is all but whole. */
const COUNT_SHARE = 0.995;
/** How often the board has turned the radius by that series before it works it out afresh. */
const SERIES_STEPS = 12;
const ANGLE_NOISE = 1e-9;

/** `short`: the board would cut it into too few chords, but a longer arc may do. */
export type ArcFit = BlockArc | 'short' | 'misses';

/** The least-squares centre among those as far from both ends. */
function centreOf({ points }: ToolPath, first: number, last: number, [u, v]: Plane): [number, number] {
  const [start, end] = [POSE_SIZE * first, POSE_SIZE * last];
  const [halfU, halfV] = [(points[end + u] - points[start + u]) / 2, (points[end + v] - points[start + v]) / 2];
  const [middleU, middleV] = [points[start + u] + halfU, points[start + v] + halfV];
  let [moment, weight] = [0, 0];
  for (let p = start + POSE_SIZE; p < end; p += POSE_SIZE) {
    const x = points[p + u] - middleU;
    const y = points[p + v] - middleV;
    const left = y * halfU - x * halfV;
    moment += left * (x * x + y * y - halfU * halfU - halfV * halfV);
    weight += 2 * left * left;
  }
  return [middleU - (halfV * moment) / weight, middleV + (halfU * moment) / weight];
}

export function fitArc(path: ToolPath, first: number, last: number, plane: Plane, arcTolerance: number): ArcFit {
  const { points } = path;
  const [u, v, normal] = plane;
  const [start, end] = [POSE_SIZE * first, POSE_SIZE * last];
  const [centreU, centreV] = centreOf(path, first, last, plane);
  const [startU, startV] = [points[start + u] - centreU, points[start + v] - centreV];
  const [endU, endV] = [points[end + u] - centreU, points[end + v] - centreV];
  const radius = norm(startU, startV, 0);
  const sweep = Math.atan2(startU * endV - startV * endU, startU * endU + startV * endV);
  if (!(radius <= MAX_RADIUS_MM)) return 'misses';

  const turn = Math.abs(sweep);
  const chords = chordCountOf(radius, COUNT_SHARE * sweep, arcTolerance);
  const chordTurn = turn / chords;
  const drift = (Math.min(SERIES_STEPS, chords - 1) * radius * chordTurn ** 4) / 20;
  const lost =
    Math.max(lossAt(path, first, 0), lossAt(path, last, 0)) + 3 * ROUNDING + 2 * SINGLE_PRECISION * radius + drift;
  const boardSag = (radius * chordTurn ** 2) / 8;
  const rise = (points[end + normal] - points[start + normal]) / turn;

  const isSliver = turn < MIN_SWEEP_RADIANS || turn * radius < MIN_LENGTH_MM || (radius * turn ** 2) / 8 < MIN_BULGE_MM;
  let isShort = isSliver || chords < 2 || chordTurn > MAX_CHORD_RADIANS;
  let [angleBefore, outBefore, asideBefore] = [0, 0, 0];
  for (let piece = first; piece < last; piece++) {
    const p = POSE_SIZE * (piece + 1);
    if (points[p + ROTARY] !== points[start + ROTARY]) return 'misses';
    const x = points[p + u] - centreU;
    const y = points[p + v] - centreV;
    const angle = Math.sign(sweep) * Math.atan2(startU * y - startV * x, startU * x + startV * y);
    const step = angle - angleBefore;
    if (!(step > -ANGLE_NOISE && step < MAX_PIECE_RADIANS)) return 'misses';
    const out = norm(x, y, 0) - radius;
    const aside = Math.abs(points[p + normal] - points[start + normal] - rise * angle);
    const inside = (radius * step * step) / 8 - Math.min(out, outBefore);
    const outside = Math.max(out, outBefore);
    const across = Math.max(aside, asideBefore);
    if (norm(Math.max(inside, outside), across, 0) > allowanceOf(path, piece, 0)) return 'misses';
    isShort ||= norm(Math.max(inside, outside + boardSag), across, 0) > allowanceOf(path, piece, lost);
    angleBefore = angle;
    outBefore = out;
    asideBefore = aside;
  }
  if (isShort) return 'short';
  const centre = vectorOf((axis) => (axis === u ? centreU : axis === v ? centreV : points[start + normal]));
  return { centre, plane, sweep };
}
