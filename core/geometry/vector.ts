/** A point or a displacement in X, Y and Z, in mm. */
export type Vector = readonly [number, number, number];

/** Index into a Vector. */
export type Axis = 0 | 1 | 2;

export const AXES: readonly Axis[] = [0, 1, 2];
export const AXIS_NAMES = ['X', 'Y', 'Z'] as const;
export const ORIGIN: Vector = [0, 0, 0];

export function vectorOf(component: (axis: Axis) => number): Vector {
  return [component(0), component(1), component(2)];
}

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Math.hypot guards against overflow that lengths in mm never reach, and is several times slower. */
export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function distance(a: Vector, b: Vector): number {
  return norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

export function lengthOf(a: Vector): number {
  return norm(a[0], a[1], a[2]);
}

export function radiansBetween(a: Vector, b: Vector): number {
  return Math.atan2(lengthOf(cross(a, b)), dot(a, b));
}

/** `share` of the way. */
export function between(from: Vector, to: Vector, share: number): Vector {
  return vectorOf((axis) => from[axis] + share * (to[axis] - from[axis]));
}

export function withCoordinate(place: Vector, axis: Axis, value: number): Vector {
  return vectorOf((other) => (other === axis ? value : place[other]));
}
