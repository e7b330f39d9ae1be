// A program's lines, arcs and NURBS as splines.
import type { Arc, Curve, Nurbs } from '../../geometry/curve.ts';
import { curveLength } from '../../geometry/flatten.ts';
import { toBeziers, type Bezier, type WeightedPoint } from '../../geometry/nurbs.ts';
import { distance, lengthOf, type Vector } from '../../geometry/vector.ts';
import { derivativesOf, sidesOf } from './bezier.ts';
import { Spline } from './spline.ts';

/** A circle is exact at any angle; small spans keep its rate nearly even. */
const MAX_SPAN_RADIANS = Math.PI / 6;
/** A helix is no NURBS curve. Spans of angle a miss it by under a³/100 of its rise in a radian, which is kept to this. */
const HELIX_ERROR_MM = 1e-5;
/** Matching the rates where two splines join may not stretch a parameter by more than this from the length. */
const MAX_RATE_DRIFT = 1000;

export function weighted([x, y, z]: Vector, weight = 1): WeightedPoint {
  return [weight * x, weight * y, weight * z, weight];
}

/** `share` of the way round; `bulge` times as far from the axis as the arc is. */
export function pointOnArc({ from, to, centre, plane: [u, v, normal], sweep }: Arc, share: number, bulge = 1): Vector {
  const [startRadius, endRadius] = [from, to].map((end) => Math.hypot(end[u] - centre[u], end[v] - centre[v]));
  const radius = bulge * (startRadius + share * (endRadius - startRadius));
  const angle = Math.atan2(from[v] - centre[v], from[u] - centre[u]) + share * sweep;
  const point: [number, number, number] = [0, 0, 0];
  point[u] = centre[u] + radius * Math.cos(angle);
  point[v] = centre[v] + radius * Math.sin(angle);
  point[normal] = from[normal] + share * (to[normal] - from[normal]);
  return point;
}

function splineOfArc(arc: Arc): Spline {
  const sweep = Math.abs(arc.sweep);
  const risePerRadian = distance(arc.to, pointOnArc({ ...arc, to: arc.from }, 1)) / sweep;
  const count = Math.ceil(sweep / Math.min(MAX_SPAN_RADIANS, Math.cbrt((100 * HELIX_ERROR_MM) / risePerRadian)));
  const weight = Math.cos(sweep / count / 2);
  const ends = Array.from({ length: count + 1 }, (_, i) => pointOnArc(arc, i / count));
  [ends[0], ends[count]] = [arc.from, arc.to];
  const length = curveLength(arc);
  return new Spline(
    ends.map((_, i) => (length * i) / count),
    ends
      .slice(1)
      .map((end, i) => [
        weighted(ends[i]),
        weighted(pointOnArc(arc, (i + 0.5) / count, 1 / weight), weight),
        weighted(end),
      ]),
  );
}

/** It keeps its own parameter. */
export function splineOfNurbs(curve: Omit<Nurbs, 'kind' | 'from' | 'to'>): Spline {
  const { degree, knots, points } = curve;
  const beziers = toBeziers({ ...curve, kind: 'nurbs', from: points[0], to: points[points.length - 1] });
  return new Spline([...new Set(knots.slice(degree, points.length + 1))], beziers);
}

/** The block must have a length. */
export function splineOf(block: Curve): Spline {
  if (block.kind === 'arc') return splineOfArc(block);
  if (block.kind === 'nurbs') return splineOfNurbs(block);
  return new Spline([0, distance(block.from, block.to)], [[weighted(block.from), weighted(block.to)]]);
}

/**
 * Each must start where the one before ends. Their parameters are scaled so that the rate does not jump between them,
 * which would jolt any interpolator that works by derivatives. Spans without a length are left out.
 */
export function joinSplines(splines: readonly Spline[]): Spline {
  const breaks = [splines[0].start];
  const beziers: Bezier[] = [];
  let lastRate: number | undefined;
  for (const spline of splines) {
    const matching = lastRate === undefined ? 1 : spline.rateAt(spline.start) / lastRate;
    const byLength = roughLength(spline) / (spline.end - spline.start);
    const isNear = matching < MAX_RATE_DRIFT * byLength && byLength < MAX_RATE_DRIFT * matching;
    const scale = isNear || splines.length === 1 ? matching : byLength;
    spline.beziers.forEach((bezier, span) => {
      const width = scale * (spline.breaks[span + 1] - spline.breaks[span]);
      const from = breaks[beziers.length];
      if (sidesOf(bezier).length === 0 || from + width === from) return;
      breaks.push(from + width);
      beziers.push(bezier);
      lastRate = lengthOf(derivativesOf(bezier, 1, width, 1)[1]);
    });
  }
  return new Spline(breaks, beziers);
}

/** That of the control polygons. */
function roughLength({ beziers }: Spline): number {
  return beziers.flatMap(sidesOf).reduce((sum, side) => sum + lengthOf(side), 0);
}
