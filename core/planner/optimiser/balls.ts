// Every limit asks that a value, one number or three, stays inside the unit ball. This is their part of the
// primal-dual interior-point method.
//
// Invariant: each limit keeps a point `inside`, strictly within the ball, and a positive multiplier `dual`. The true
// value may lie anywhere; each Newton step aims to bring the two together. A point that a step would carry too near the
// wall is held back alone, so one hard corner does not shorten the step for a whole window.
import { norm } from '../../geometry/vector.ts';
import type { Barrier } from './barrier.ts';
import { valueIndex } from './spline.ts';
import type { System } from './system.ts';

/** A new limit's point starts no further out than this. */
export const START_INSIDE = 0.8;
/** The share of the way to the wall that one step may take a point, and the least room that it must leave. */
const TOWARDS_WALL = 0.7;
const MIN_ROOM = 1e-4;
/** Multipliers stop at this many times a limit's cost, so that one that cannot be met does not ruin the matrix. */
const MAX_DUAL = 3e4;

/** A set of limits of one kind. */
export interface Limits {
  /** Adds their springs and forces, and returns the largest use among them, where 1 is the limit. */
  press(system: System, barrier: Barrier): number;
  /** Takes `length` of the solved step. */
  advance(system: System, barrier: Barrier, length: number): void;
}

/** The furthest from the centre, squared, that one step may take a point. */
export function wallFor(square: number): number {
  return Math.min(1 - MIN_ROOM, square + TOWARDS_WALL * (1 - square));
}

/** The Newton step of a multiplier, kept from changing wildly and from straying far below the central path. */
export function nextDual(
  dual: number,
  cost: number,
  length: number,
  slack: number,
  outward: number,
  newSlack: number,
): number {
  const newton = dual + length * (cost / slack - dual) + (dual / slack) * outward;
  const central = cost / newSlack;
  return Math.min(Math.max(newton, 0.3 * dual, 0.2 * central), 10 * dual + central, MAX_DUAL * cost);
}

/** Limits on three numbers: `value` changes by `matrix` times the change in the joints' values in a row. */
export class Balls {
  readonly values: Float64Array;
  readonly matrices: Float64Array;
  private readonly insides: Float64Array;
  /** Zero until a limit is first pressed. */
  private readonly duals: Float64Array;
  private readonly stiffness = new Float64Array(9);
  private readonly force = new Float64Array(3);
  private readonly radial = new Float64Array(3);

  constructor(capacity: number) {
    this.values = new Float64Array(3 * capacity);
    this.matrices = new Float64Array(9 * capacity);
    this.insides = new Float64Array(3 * capacity);
    this.duals = new Float64Array(capacity);
  }

  /** Sets a ball's value to its matrix times the joints' values in a row, and returns its use. */
  measure(ball: number, rows: Float64Array, row: number): number {
    const { matrices, values } = this;
    for (let i = 0, m = 9 * ball; i < 3; i++, m += 3) {
      values[3 * ball + i] =
        matrices[m] * rows[valueIndex(row, 0)] +
        matrices[m + 1] * rows[valueIndex(row, 1)] +
        matrices[m + 2] * rows[valueIndex(row, 2)];
    }
    return norm(values[3 * ball], values[3 * ball + 1], values[3 * ball + 2]);
  }

  /** Returns the ball's use. */
  press(ball: number, system: System, span: number, rows: Float64Array, row: number, cost: number): number {
    const { values, insides, matrices, duals, stiffness, force, radial } = this;
    const b = 3 * ball;
    const m = 9 * ball;
    const use = norm(values[b], values[b + 1], values[b + 2]);
    const isNew = duals[ball] === 0;
    if (isNew) for (let i = b; i < b + 3; i++) insides[i] = values[i] * Math.min(1, START_INSIDE / use);
    const x = insides[b];
    const y = insides[b + 1];
    const z = insides[b + 2];
    const slack = (1 - x * x - y * y - z * z) / 2;
    if (isNew) duals[ball] = cost / slack;

    // The spring is `dual` in every direction, and stiffer along the radius as the wall comes near.
    const dual = duals[ball];
    const wallSpring = dual / slack;
    const gapX = values[b] - x;
    const gapY = values[b + 1] - y;
    const gapZ = values[b + 2] - z;
    const push = cost / slack + wallSpring * (x * gapX + y * gapY + z * gapZ);
    for (let i = 0; i < 3; i++) {
      const mx = matrices[m + i];
      const my = matrices[m + 3 + i];
      const mz = matrices[m + 6 + i];
      radial[i] = x * mx + y * my + z * mz;
      force[i] = -push * radial[i] - dual * (gapX * mx + gapY * my + gapZ * mz);
      for (let k = 0; k <= i; k++) {
        const square = mx * matrices[m + k] + my * matrices[m + 3 + k] + mz * matrices[m + 6 + k];
        stiffness[3 * i + k] = stiffness[3 * k + i] = dual * square + wallSpring * radial[i] * radial[k];
      }
    }
    system.addVector(span, rows, row, stiffness, force);
    return use;
  }

  advance(
    ball: number,
    system: System,
    span: number,
    rows: Float64Array,
    row: number,
    cost: number,
    length: number,
  ): void {
    const { values, insides, matrices } = this;
    const b = 3 * ball;
    const x = insides[b];
    const y = insides[b + 1];
    const z = insides[b + 2];
    let dx = length * (values[b] - x);
    let dy = length * (values[b + 1] - y);
    let dz = length * (values[b + 2] - z);
    for (let slot = 0; slot < system.joints.length; slot++) {
      const change = length * system.changeOf(span, rows, row, slot);
      const m = 9 * ball + system.joints[slot];
      dx += matrices[m] * change;
      dy += matrices[m + 3] * change;
      dz += matrices[m + 6] * change;
    }
    const square = x * x + y * y + z * z;
    const reached = (x + dx) ** 2 + (y + dy) ** 2 + (z + dz) ** 2;
    const allowed = Math.min(reached, wallFor(square));
    const shrink = allowed < reached ? Math.sqrt(allowed / reached) : 1;
    insides[b] = shrink * (x + dx);
    insides[b + 1] = shrink * (y + dy);
    insides[b + 2] = shrink * (z + dz);
    // A step along the wall leaves the ball too, which first order does not see.
    const outward = allowed < reached ? (reached - square) / 2 : x * dx + y * dy + z * dz;
    this.duals[ball] = nextDual(this.duals[ball], cost, length, (1 - square) / 2, outward, (1 - allowed) / 2);
  }
}
