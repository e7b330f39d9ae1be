// Zimenko and others: each corner is replaced by a quintic Bézier curve (eq. 10).
//
// Three control points lie on each block, c, c and d apart on the way to the corner, where c/d is the paper's ratio n.
// Invariant: the rounding shares its direction and curvature with the blocks, takes under half of either, and stays
// within the tolerance. Between lines it is furthest from them at its middle, by (7c + 16d)/16 × sin(turn/2); the paper
// leaves that size to an earlier one, so it is derived here. Beside a curve, it shrinks from that size until it fits.
import { add, distance, dot, radiansBetween, scale, subtract, type Vector } from '../../geometry/vector.ts';
import { sidesOf } from '../nurbs/bezier.ts';
import { joinSplines, splineOf, weighted } from '../nurbs/from-blocks.ts';
import { Spline } from '../nurbs/spline.ts';
import { SMOOTH_RADIANS } from '../nurbs/tracks.ts';
import type { Fitter } from '../stages.ts';

/** The paper shows both ratios. Within one tolerance, the second bends less sharply where the turn is beyond 2 radians. */
const BLUNT_RATIO = 0.95;
const SHARP_RATIO = 0.4;
const SHARP_RADIANS = 2;
/** The rounding of a sharper corner is all but a cusp, at which the tool stops anyway. */
const MAX_CORNER = (5 * Math.PI) / 6;
/** Leaves a part of each block that is long enough to have a direction. */
const MAX_BLOCK_SHARE = 0.49;
const MIN_REACH_MM = 1e-5;
const SHRINK = 0.8;
const GAP_SAMPLES = 32;
/** Of the tolerance, for what lies between those samples. */
const SAMPLED_SHARE = 0.98;

/** It starts `reach` mm before the corner, and ends as far after it. */
interface Rounding {
  readonly reach: number;
  readonly curve: Spline;
}

/** Three control points that leave `block` after `length` mm as it would go on, forwards if `side` is positive. */
function controlsFrom(block: Spline, length: number, side: number): Vector[] {
  const [point, first, second] = block.derivativesAt(block.parameterAt(length), 2);
  const squaredRate = dot(first, first);
  const along = scale(first, side / Math.sqrt(squaredRate));
  const bend = scale(subtract(second, scale(first, dot(first, second) / squaredRate)), 1 / squaredRate);
  return [point, add(point, along), add(add(point, scale(along, 2)), scale(bend, (5 / 4) * side ** 2))];
}

function quinticOf(controls: readonly Vector[]): Spline {
  return new Spline([0, 1], [controls.map((control) => weighted(control))]);
}

/** Walks the blocks beside the rounding, at the pace that would keep level with it if they were one straight line. */
function fits({ reach, curve }: Rounding, before: Spline, after: Spline, side: number, tolerance: number): boolean {
  const back = [-reach, side - reach, 2 * side - reach];
  const pace = quinticOf([...back, ...back.map((mm) => -mm).reverse()].map((mm) => [mm, 0, 0]));
  for (let i = 1; i < GAP_SAMPLES; i++) {
    const [past] = pace.pointAt(i / GAP_SAMPLES);
    const [block, length] = past < 0 ? [before, before.length + past] : [after, past];
    const gap = distance(curve.pointAt(i / GAP_SAMPLES), block.pointAt(block.parameterAt(length)));
    if (!(gap <= SAMPLED_SHARE * tolerance)) return false;
  }
  return true;
}

function roundingOf(before: Spline, after: Spline, tolerance: number): Rounding | undefined {
  const [into, outOf] = [before.beziers.slice(-1).flatMap(sidesOf).slice(-1)[0], sidesOf(after.beziers[0])[0]];
  const turn = radiansBetween(into, outOf);
  const isStraight = [before, after].every(({ beziers }) => beziers.length === 1 && beziers[0].length === 2);
  if (turn <= SMOOTH_RADIANS || turn > MAX_CORNER) return undefined;

  const ratio = turn > SHARP_RADIANS ? SHARP_RATIO : BLUNT_RATIO;
  const inner = (16 * tolerance) / ((7 * ratio + 16) * Math.sin(turn / 2));
  const most = Math.min((2 * ratio + 1) * inner, MAX_BLOCK_SHARE * Math.min(before.length, after.length));
  for (let reach = most; reach > MIN_REACH_MM; reach *= SHRINK) {
    const side = (reach * ratio) / (2 * ratio + 1);
    const controls = [
      ...controlsFrom(before, before.length - reach, side),
      ...controlsFrom(after, reach, -side).reverse(),
    ];
    const rounding = { reach, curve: quinticOf(controls) };
    if (isStraight || fits(rounding, before, after, side, tolerance)) return rounding;
  }
  return undefined;
}

export const quinticCorners: Fitter = {
  maxCorner: MAX_CORNER,
  fit(blocks, tolerance) {
    // Joining a block with nothing else drops its spans that have no length.
    const splines = blocks.map((block) => joinSplines([splineOf(block)])).filter(({ beziers }) => beziers.length > 0);
    if (splines.length === 0) return joinSplines(blocks.map(splineOf));
    const roundings = splines.map((spline, i) =>
      i + 1 < splines.length ? roundingOf(spline, splines[i + 1], tolerance) : undefined,
    );
    return joinSplines(
      splines.flatMap((spline, i) => {
        const [last, next] = [roundings[i - 1], roundings[i]];
        const from = last ? spline.parameterAt(last.reach) : spline.start;
        if (!next) return [spline.slice(from, spline.end)];
        return [spline.slice(from, spline.parameterAt(spline.length - next.reach)), next.curve];
      }),
    );
  },
};
