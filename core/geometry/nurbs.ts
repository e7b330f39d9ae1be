import type { Nurbs } from './curve.ts';
import type { Vector } from './vector.ts';

/** A control point times its weight, then the weight. */
export type WeightedPoint = readonly [number, number, number, number];

/** The control points of one rational Bézier curve, which lies inside their convex hull. */
export type Bezier = readonly WeightedPoint[];

function mix(a: WeightedPoint, b: WeightedPoint, share: number): WeightedPoint {
  const rest = 1 - share;
  return [
    rest * a[0] + share * b[0],
    rest * a[1] + share * b[1],
    rest * a[2] + share * b[2],
    rest * a[3] + share * b[3],
  ];
}

export function project([x, y, z, weight]: WeightedPoint): Vector {
  return [x / weight, y / weight, z / weight];
}

/** De Boor's scheme with the span's end as the parameter on `endLevels` levels and its start on the others. */
function bezierPoint({ degree, knots, points, weights }: Nurbs, span: number, endLevels: number): WeightedPoint {
  const first = span - degree;
  const column: WeightedPoint[] = [];
  for (let i = first; i <= span; i++) {
    const point = points[i];
    const weight = weights[i];
    column.push([point[0] * weight, point[1] * weight, point[2] * weight, weight]);
  }
  for (let level = 1; level <= degree; level++) {
    const parameter = level <= endLevels ? knots[span + 1] : knots[span];
    for (let i = degree; i >= level; i--) {
      const low = knots[first + i];
      column[i] = mix(column[i - 1], column[i], (parameter - low) / (knots[span + 1 + i - level] - low));
    }
  }
  return column[degree];
}

/** The same curve as one Bézier for each knot span that has a width. */
export function toBeziers(curve: Nurbs): Bezier[] {
  const beziers: Bezier[] = [];
  for (let span = curve.degree; span < curve.points.length; span++) {
    if (curve.knots[span + 1] === curve.knots[span]) continue;
    beziers.push(Array.from({ length: curve.degree + 1 }, (_, i) => bezierPoint(curve, span, i)));
  }
  return beziers;
}

export function halve(bezier: Bezier): [Bezier, Bezier] {
  return splitBezier(bezier, 0.5);
}

/** De Casteljau's split, `share` of the way through the parameter range. */
export function splitBezier(bezier: Bezier, share: number): [Bezier, Bezier] {
  const second = [...bezier];
  const first = [bezier[0]];
  for (let count = bezier.length - 1; count > 0; count--) {
    for (let i = 0; i < count; i++) second[i] = mix(second[i], second[i + 1], share);
    first.push(second[0]);
  }
  return [first, second];
}
