import type { PulseName } from '../../../core/methods/choice.ts';
import { staircaseOf, type Staircase } from '../../../core/methods/pulses/staircase.ts';
import { angleOf } from './quarter.ts';

/** A staircase in lists that cross from a worker quickly, with an entry a point. */
export interface Steps extends Omit<Staircase, 'points'> {
  readonly name: PulseName;
  readonly x: Int32Array;
  readonly y: Int32Array;
  /** The angle reached. */
  readonly places: Float64Array;
  /** How far outside the circle it is. */
  readonly values: Float64Array;
}

export function stepsOf(name: PulseName, radius: number): Steps {
  const { points, ...figures } = staircaseOf(name, radius);
  let reached = 0;
  return {
    ...figures,
    name,
    x: Int32Array.from(points, ([x]) => x),
    y: Int32Array.from(points, ([, y]) => y),
    places: Float64Array.from(points, ([x, y]) => (reached = Math.max(reached, angleOf(x, y)))),
    values: Float64Array.from(points, ([x, y]) => Math.hypot(x, y) - radius),
  };
}
