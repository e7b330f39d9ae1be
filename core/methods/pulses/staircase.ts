// Every pulse of a quarter circle, as Koren and Masory compare their rules.
import type { Arc } from '../../geometry/curve.ts';
import { ORIGIN } from '../../geometry/vector.ts';
import type { PulseName } from '../choice.ts';
import { PULSE_RULES } from './koren.ts';
import { trainOf } from './train.ts';

/** Every point is kept. */
const MAX_RADIUS = 1_000_000;

/** In length units. */
export interface Staircase {
  /** The start, and the point after each iteration. */
  readonly points: readonly (readonly [number, number])[];
  readonly iterations: number;
  /** From the circle, along its radius. */
  readonly largestError: number;
}

/** Clockwise from (0, radius) to the X axis. */
export function staircaseOf(name: PulseName, radius: number): Staircase {
  if (!Number.isInteger(radius) || radius < 1 || radius > MAX_RADIUS)
    throw new RangeError(
      `a staircase's radius is a whole number of length units from 1 to ${MAX_RADIUS}, not ${radius}`,
    );
  const [from, to] = [[0, radius, 0] as const, [radius, 0, 0] as const];
  const quarter: Arc = { kind: 'arc', from, to, centre: ORIGIN, plane: [0, 1, 2], sweep: -Math.PI / 2 };
  const train = trainOf(PULSE_RULES[name], quarter, 1);
  const points: [number, number][] = [];
  do {
    const [x, y] = train.point();
    points.push([x, y]);
  } while (train.advance());
  const largestError = points.reduce((most, [x, y]) => Math.max(most, Math.abs(Math.hypot(x, y) - radius)), 0);
  return { points, iterations: points.length - 1, largestError };
}
