// Chen and Tsai (2017): the straight stretches of a run of short lines are filtered out, and the rest is reshaped and fitted.
//
// Invariant: a curve is returned only once its gap from the blocks has been bounded within the tolerance. Where none is
// found, a corner is left and both sides are tried again, down to single blocks.
import type { Curve } from '../../../geometry/curve.ts';
import { lengthOf, radiansBetween, scale, subtract, type Vector } from '../../../geometry/vector.ts';
import { sidesOf } from '../../nurbs/bezier.ts';
import { joinSplines, splineOf } from '../../nurbs/from-blocks.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Fitter } from '../../stages.ts';
import { chainOf, cutAt, cutAtCorners, runsOf, splineOfLine, turnAt, type Chain } from '../chain.ts';
import { dataOf, isGood, searchFit, type Tangents } from './least-squares.ts';
import { straightGroups } from './prepare.ts';

/** Radians. A sharper corner is taken to be meant, and is no facet of a curve. */
const MAX_CORNER = 0.35;
/** The paper's Ec, as a share of the tolerance. */
export const BAND_SHARE = 1 / 3;
/** Any fine curve is straight for a few points, so a group is a line only if it is this many times as long as one beside it. */
const LINE_RATIO = 4;
/** A miss spreads to the blocks beside it. Those that miss by less than this share of a neighbour's are not cut. */
const OWN_MISS_SHARE = 0.8;

/** A finished line or block, or points still to be fitted. */
type Piece = Spline | Chain;

function filterLines(chain: Chain, band: number): Piece[] {
  const { points, distances } = chain;
  const ends = straightGroups(points, band);
  const lengths = ends.slice(1).map((last, i) => distances[last] - distances[ends[i]]);
  const isLine = (group: number): boolean =>
    lengths.length === 1 || [group - 1, group + 1].some((other) => lengths[group] > LINE_RATIO * lengths[other]);
  return runsOf([...lengths.keys()], (group) => !isLine(group)).map((groups) => {
    const [first, last] = [ends[groups[0]], ends[groups[0] + groups.length]];
    return isLine(groups[0]) ? splineOfLine(points[first], points[last]) : chainOf(points.slice(first, last + 1));
  });
}

function fitChain(chain: Chain, tangents: Tangents, tolerance: number): Spline[] {
  const last = chain.points.length - 1;
  if (last === 1 && !tangents.some(Boolean)) return [splineOfLine(chain.points[0], chain.points[1])];
  const fit = searchFit(dataOf(chain, BAND_SHARE * tolerance, tangents), tolerance);
  if (isGood(fit)) return [fit.curve];

  const { misses } = fit;
  const corners = new Set<number>();
  misses.forEach((miss, block) => {
    if (miss <= 1 || miss < OWN_MISS_SHARE * Math.max(misses[block - 1] ?? 0, misses[block + 1] ?? 0)) return;
    if (block === 0 && tangents[0]) corners.add(0);
    else if (block === last - 1 && tangents[1]) corners.add(last);
    else corners.add(block === 0 || turnAt(chain, block + 1) > turnAt(chain, block) ? block + 1 : block);
  });
  const [start, end] = [corners.delete(0) ? undefined : tangents[0], corners.delete(last) ? undefined : tangents[1]];
  return cutAt(chain, [...corners]).flatMap((part, i) =>
    fitChain(part, [i === 0 ? start : undefined, i === corners.size ? end : undefined], tolerance),
  );
}

/** The paper's curves meet its lines at corners. Here a curve takes up the direction of a finished neighbour, if it can. */
function tangentsOf({ points }: Chain, before: Piece | undefined, after: Piece | undefined): Tangents {
  const sides = (piece: Piece | undefined, end: 0 | -1): Vector | undefined =>
    piece && 'beziers' in piece ? sidesOf(piece.beziers.at(end) ?? []).at(end) : undefined;
  const near = (side: Vector | undefined, vertex: number): Vector | undefined =>
    side && radiansBetween(side, subtract(points[vertex + 1], points[vertex])) <= MAX_CORNER
      ? scale(side, 1 / lengthOf(side))
      : undefined;
  return [near(sides(before, -1), 0), near(sides(after, 0), points.length - 2)];
}

function piecesOf(run: readonly Curve[], band: number): Piece[] {
  if (run.length === 1) return [splineOf(run[0])];
  const chain = chainOf([run[0].from, ...run.map((block) => block.to)]);
  return cutAtCorners(chain, MAX_CORNER).flatMap((part) => filterLines(part, band));
}

/** Arcs and NURBS blocks are left as they are. */
export const chenFitter: Fitter = {
  maxCorner: MAX_CORNER,
  fit(blocks, tolerance) {
    const pieces = runsOf(blocks, (block) => block.kind === 'line').flatMap((run) =>
      piecesOf(run, BAND_SHARE * tolerance),
    );
    return joinSplines(
      pieces.flatMap((piece, i) =>
        'beziers' in piece ? [piece] : fitChain(piece, tangentsOf(piece, pieces[i - 1], pieces[i + 1]), tolerance),
      ),
    );
  },
};
