// A span of degree one or two as an implicit curve, f(x, y) = 0, in its own plane.
import { project, type Bezier } from '../../../geometry/nurbs.ts';
import { add, distance, dot, lengthOf, ORIGIN, scale, subtract, type Vector } from '../../../geometry/vector.ts';
import { SAME_POINT_MM } from '../../nurbs/bezier.ts';

export type PlanePoint = readonly [x: number, y: number];

/** f = xx x² + xy x y + yy y² + x x + y y. It passes through the origin, and f grows to the left of the way along it. */
export type Equation = Readonly<Record<'xx' | 'xy' | 'yy' | 'x' | 'y', number>>;

export interface Conic {
  readonly equation: Equation;
  /** The span runs from the origin to (chord, 0). */
  readonly chord: number;
  inSpace(point: PlanePoint): Vector;
}

const X_AXIS: Equation = { xx: 0, xy: 0, yy: 0, x: 0, y: 1 };

export function conicOf(bezier: Bezier): Conic {
  const [start, middle, end] = [bezier[0], bezier[1], bezier[bezier.length - 1]].map(project);
  const chord = distance(start, end);
  const along = scale(subtract(end, start), 1 / chord);
  const foot = dot(subtract(middle, start), along);
  const rise = subtract(subtract(middle, start), scale(along, foot));
  const height = lengthOf(rise);
  const isStraight = height < SAME_POINT_MM;
  const across = isStraight ? ORIGIN : scale(rise, 1 / height);
  const inSpace = ([x, y]: PlanePoint): Vector => add(start, add(scale(along, x), scale(across, y)));
  if (isStraight) return { equation: X_AXIS, chord, inSpace };

  // With a, b and c a point's shares of the three control points, the conic is b² = 4 a c w1² / (w0 w2), where
  // b = y / height, c = x / chord + cy y, and a = 1 - x / chord + ay y.
  const shape = (4 * bezier[1][3] ** 2) / (bezier[0][3] * bezier[2][3]);
  const cy = -foot / (height * chord);
  const ay = -1 / height - cy;
  const equation = {
    xx: shape / chord ** 2,
    xy: (shape * (cy - ay)) / chord,
    yy: 1 / height ** 2 - shape * ay * cy,
    x: -shape / chord,
    y: -shape * cy,
  };
  return { equation, chord, inSpace };
}

export function gradientAt(f: Equation, [x, y]: PlanePoint): PlanePoint {
  return [2 * f.xx * x + f.xy * y + f.x, f.xy * x + 2 * f.yy * y + f.y];
}

/** How far a point near the curve is from it, in mm. */
export function gapAt(f: Equation, [x, y]: PlanePoint): number {
  return Math.abs((f.xx * x + f.xy * y + f.x) * x + (f.yy * y + f.y) * y) / Math.hypot(...gradientAt(f, [x, y]));
}
