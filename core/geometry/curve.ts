import type { Axis, Vector } from './vector.ts';

export interface Line {
  readonly kind: 'line';
  readonly from: Vector;
  readonly to: Vector;
}

/** Two axes that span a plane, then its normal, right-handed: G17 is [0, 1, 2], G18 [2, 0, 1] and G19 [1, 2, 0]. */
export type Plane = readonly [Axis, Axis, Axis];

/** A circular arc or helix. Where the ends' radii differ by rounding, the radius changes evenly from one to the other. */
export interface Arc {
  readonly kind: 'arc';
  readonly from: Vector;
  readonly to: Vector;
  /** Its component along the plane's normal is not used. */
  readonly centre: Vector;
  readonly plane: Plane;
  /** Radians, positive anticlockwise (G3), never zero; beyond 2π for more than one turn. */
  readonly sweep: number;
}

/** A clamped NURBS curve without gaps: the first control point is `from` and the last is `to`. */
export interface Nurbs {
  readonly kind: 'nurbs';
  readonly from: Vector;
  readonly to: Vector;
  readonly degree: number;
  readonly points: readonly Vector[];
  /** All positive. */
  readonly weights: readonly number[];
  /** Never decreasing; points.length + degree + 1 of them. */
  readonly knots: readonly number[];
}

export type Curve = Line | Arc | Nurbs;
