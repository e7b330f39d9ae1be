// Shpitalni, Koren and Lo, 1994: a step along the tangent of f(x, y) = 0, and a little towards the centre of its bend.
//
// Invariant: no point is more than the chord tolerance off the curve. Nothing in the rule leads back to it, so each span
// starts afresh on its own start, and what the walk misses its end by is spread along it. A span on which the rule strays
// further is made by arc length.
import type { Vector } from '../../../geometry/vector.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';
import type { Interpolator, Motion, Steps } from '../../stages.ts';
import { conicOf, gapAt, gradientAt, type Conic, type Equation, type PlanePoint } from './conic.ts';

/** Of a span's length. A walk that misses the end by more has lost its way, if perhaps not the curve. */
const MAX_MISS = 0.01;

/** Equations 11 to 14, by the gradient in place of dy/dx, so that a vertical tangent is no special case. */
export function implicitStep(f: Equation, point: PlanePoint, step: number): PlanePoint {
  const [fx, fy] = gradientAt(f, point);
  const slope = Math.sqrt(fx * fx + fy * fy);
  const [tx, ty] = [fy / slope, -fx / slope];
  const curvature = (-2 * (f.xx * tx * tx + f.xy * tx * ty + f.yy * ty * ty)) / slope;
  const inwards = (step ** 2 * curvature) / 2;
  return [point[0] + step * tx - inwards * ty, point[1] + step * ty + inwards * tx];
}

/** The points at the `marks`, which are lengths along the span, unless the rule strays. */
function walkSpan(conic: Conic, marks: readonly number[], length: number, tolerance: number): Vector[] | undefined {
  const { equation, chord, inSpace } = conic;
  let point: PlanePoint = [0, 0];
  const walked = [...marks, length].map(
    (mark, i) => (point = implicitStep(equation, point, mark - (marks[i - 1] ?? 0))),
  );
  const [missX, missY] = [chord - point[0], -point[1]];
  const landed = marks.map((mark, i): PlanePoint => {
    const share = mark / length;
    return [walked[i][0] + share * missX, walked[i][1] + share * missY];
  });
  const isTrue =
    Math.hypot(missX, missY) <= MAX_MISS * length && landed.every((at) => gapAt(equation, at) <= tolerance);
  return isTrue ? landed.map(inSpace) : undefined;
}

function interpolate(track: Spline, steps: Steps, { chordTolerance }: Setting): Motion {
  const points = [track.pointAt(track.start)];
  let [index, covered, fallbacks] = [0, 0, 0];
  track.beziers.forEach((bezier, span) => {
    const [from, to] = [track.lengthAt(track.breaks[span]), track.lengthAt(track.breaks[span + 1])];
    const marks: number[] = [];
    while (index + 1 < steps.length && covered + steps[index] < to) marks.push((covered += steps[index++]) - from);
    if (marks.length === 0) return;
    const walked = walkSpan(conicOf(bezier), marks, to - from, chordTolerance);
    if (!walked) fallbacks += marks.length;
    for (const point of walked ?? marks.map((mark) => track.pointAt(track.parameterAt(from + mark))))
      points.push(point);
  });
  while (points.length <= steps.length) points.push(track.pointAt(track.end));
  return { points, steps, fallbacks };
}

export function objectionToImplicit({ beziers }: Spline): string | undefined {
  const degree = beziers.reduce((most, bezier) => Math.max(most, bezier.length - 1), 0);
  if (degree <= 2) return undefined;
  return `the implicit interpolator follows lines, arcs and quadratic NURBS, and this curve is of degree ${degree}`;
}

export const implicit: Interpolator = { objectionTo: objectionToImplicit, interpolate };
