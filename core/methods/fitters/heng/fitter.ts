// Heng (2008): lines and arcs become one curve with continuous curvature. The thesis fits the points that it is given, and
// leaves it to a designer to tame the swings between them. Here more points are taken from the blocks wherever it strays.
//
// Invariant: a curve is returned only once its gap from the blocks has been bounded within the tolerance.
import type { Curve } from '../../../geometry/curve.ts';
import { flatten } from '../../../geometry/flatten.ts';
import { joinSplines, splineOf, splineOfNurbs } from '../../nurbs/from-blocks.ts';
import { Spline } from '../../nurbs/spline.ts';
import type { Fitter } from '../../stages.ts';
import { chainOf, cutAt, cutAtCorners, gapsOf, pointAlong, runsOf, splineOfLine, type Chain } from '../chain.ts';
import { DEGREE, fitSegments, STEPS_IN_SEGMENT, type Segment } from './segments.ts';

/** Radians. A sharper corner is taken to be meant, and is no facet of a curve. */
const MAX_CORNER = 0.35;
/** Of the tolerance, for the chords that stand in for arcs. */
const FLATTEN_SHARE = 0.2;
/** In tolerances. Points nearer than this show the program's rounding more than its shape. */
const MIN_SPACING = 10;
/** A new point moves the joins of all later segments, so gaps of this share of the tolerance are mended too. */
const NEAR_MISS_SHARE = 0.85;
const MAX_ROUNDS = 24;

export function splineOfSegments(segments: readonly Segment[]): Spline {
  const parts = segments.map((segment) =>
    splineOfNurbs({ ...segment, degree: DEGREE, weights: segment.points.map(() => 1) }),
  );
  return new Spline(
    [parts[0].start, ...parts.flatMap((part) => part.breaks.slice(1))],
    parts.flatMap((part) => part.beziers),
  );
}

function halveIntervals(marks: readonly number[], isChosen: (interval: number) => boolean): number[] {
  return marks.flatMap((mark, i) => (i > 0 && isChosen(i - 1) ? [(marks[i - 1] + mark) / 2, mark] : [mark]));
}

/** The distances along the chain of its vertices, less those that crowd, and enough for one segment. */
function firstMarks({ distances, length }: Chain, spacing: number): number[] {
  let marks = [0];
  for (const mm of distances) if (mm - marks[marks.length - 1] >= spacing && length - mm >= spacing) marks.push(mm);
  marks.push(length);
  while (marks.length <= STEPS_IN_SEGMENT) marks = halveIntervals(marks, () => true);
  return marks;
}

function fitChain(chain: Chain, tolerance: number): Spline[] {
  const { points } = chain;
  if (points.length <= 2) return points.slice(1).map((to) => splineOfLine(points[0], to));
  let marks = firstMarks(chain, MIN_SPACING * tolerance);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const data = marks.map((mm) => pointAlong(chain, mm));
    const curve = splineOfSegments(fitSegments(data, marks));
    const gaps = gapsOf(curve, chain, marks, NEAR_MISS_SHARE * tolerance);
    if (gaps.every((gap) => gap <= tolerance)) return [curve];
    if (gaps.includes(Infinity)) break;
    const old = marks;
    marks = halveIntervals(old, (i) => gaps[i] > NEAR_MISS_SHARE * tolerance && old[i + 1] - old[i] > tolerance);
    if (marks.length === old.length) break;
  }
  return cutAt(chain, [points.length >> 1]).flatMap((half) => fitChain(half, tolerance));
}

function fitRun(blocks: readonly Curve[], tolerance: number): Spline[] {
  if (blocks.length === 1) return [splineOf(blocks[0])];
  const flatness = blocks.every((block) => block.kind === 'line') ? 0 : FLATTEN_SHARE * tolerance;
  const chain = chainOf([blocks[0].from, ...blocks.flatMap((block) => flatten(block, flatness))]);
  return cutAtCorners(chain, MAX_CORNER).flatMap((part) => fitChain(part, tolerance - flatness));
}

/** A NURBS block is left as it is. */
export const hengFitter: Fitter = {
  maxCorner: MAX_CORNER,
  fit: (blocks, tolerance) =>
    joinSplines(runsOf(blocks, (block) => block.kind !== 'nurbs').flatMap((run) => fitRun(run, tolerance))),
};
