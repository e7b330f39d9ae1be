// The limits on how fast things move: each joint's velocity, acceleration, jerk and drive effort, and the tool's feed.
import { AXES, type Vector } from '../../geometry/vector.ts';
import type { Joint } from '../../machine/profile.ts';
import { Balls, nextDual, START_INSIDE, wallFor, type Limits } from './balls.ts';
import type { Barrier } from './barrier.ts';
import type { Layout } from './layout.ts';
import {
  END_ACCELERATION,
  JERK,
  ROW_SIZE,
  rowOf,
  START_ACCELERATION,
  START_VELOCITY,
  valueIndex,
  VELOCITY_HULL,
  type Spline,
} from './spline.ts';
import type { System } from './system.ts';

/** The solver aims this far inside each rate limit, so that what it leaves unconverged breaks nothing. */
export const RATE_MARGIN = 0.0008;
/** The first spans carry on from a plan that may have used half of that margin. */
const INHERITED_SPANS = 3;

function boundShare(span: number): number {
  return span < INHERITED_SPANS ? 1 - RATE_MARGIN / 2 : 1 - RATE_MARGIN;
}

/** A sum of a span's quantities, each times a factor, that must stay between -1 and 1. */
interface Bound {
  readonly slot: number;
  readonly quantities: readonly number[];
  readonly factors: readonly number[];
  /** What the start state alone decides is not the solver's to limit. */
  readonly firstSpan: number;
}

function boundsOf({ maxVelocity, maxAcceleration, maxJerk, drive }: Joint, slot: number): Bound[] {
  const bounds = [
    { slot, quantities: [VELOCITY_HULL], factors: [1 / maxVelocity], firstSpan: 1 },
    { slot, quantities: [START_ACCELERATION], factors: [1 / maxAcceleration], firstSpan: 1 },
    { slot, quantities: [JERK], factors: [1 / maxJerk], firstSpan: 0 },
  ];
  if (drive === undefined) return bounds;
  // The effort is a parabola over a span, so it is bounded at the start and at the middle of its hull.
  const inertia = drive.inertia / (drive.limit - drive.friction);
  const damping = drive.damping / (drive.limit - drive.friction);
  const middle = [VELOCITY_HULL, START_ACCELERATION, END_ACCELERATION];
  return [
    ...bounds,
    { slot, quantities: [START_VELOCITY, START_ACCELERATION], factors: [damping, inertia], firstSpan: 1 },
    { slot, quantities: middle, factors: [damping, inertia / 2, inertia / 2], firstSpan: 0 },
  ];
}

/** The one-number case of Balls. */
export class JointLimits implements Limits {
  private readonly spline: Spline;
  private readonly bounds: Bound[];
  private readonly insides: Float64Array;
  private readonly duals: Float64Array;
  private readonly sum = new Float64Array(ROW_SIZE);

  constructor({ spline, movingJoints, profile }: Layout) {
    this.spline = spline;
    this.bounds = movingJoints.flatMap((joint, slot) => boundsOf(profile.joints[joint], slot));
    this.insides = new Float64Array(this.bounds.length * spline.spans);
    this.duals = new Float64Array(this.insides.length);
  }

  press(system: System, barrier: Barrier): number {
    const { insides, duals } = this;
    const { spline } = this;
    let worst = 0;
    let limit = 0;
    for (const bound of this.bounds) {
      const { slot, quantities, factors } = bound;
      const isSum = quantities.length > 1;
      const rows = isSum ? this.sum : spline.rows;
      for (let span = bound.firstSpan; span < spline.spans; span++, limit++) {
        const row = isSum ? this.writeSum(bound, span) : rowOf(span, quantities[0]);
        const factor = factors[0] / boundShare(span);
        const value = factor * rows[valueIndex(row, system.joints[slot])];
        const cost = barrier.cost(span);
        if (duals[limit] === 0) insides[limit] = Math.max(-START_INSIDE, Math.min(START_INSIDE, value));
        const inside = insides[limit];
        const slack = (1 - inside * inside) / 2;
        if (duals[limit] === 0) duals[limit] = cost / slack;
        const spring = duals[limit] * (1 + (inside * inside) / slack);
        const force = -(cost / slack) * inside - spring * (value - inside);
        system.addScalar(span, rows, row, slot, spring * factor * factor, force * factor);
        worst = Math.max(worst, Math.abs(value));
        barrier.noteUse(span, Math.abs(value));
      }
    }
    return worst;
  }

  advance(system: System, barrier: Barrier, length: number): void {
    const { insides, duals } = this;
    const { spline } = this;
    let limit = 0;
    for (const bound of this.bounds) {
      const { slot, quantities, factors } = bound;
      const isSum = quantities.length > 1;
      const rows = isSum ? this.sum : spline.rows;
      for (let span = bound.firstSpan; span < spline.spans; span++, limit++) {
        const row = isSum ? this.writeSum(bound, span) : rowOf(span, quantities[0]);
        const value = rows[valueIndex(row, system.joints[slot])] + system.changeOf(span, rows, row, slot);
        const inside = insides[limit];
        const change = length * ((factors[0] / boundShare(span)) * value - inside);
        const wall = Math.sqrt(wallFor(inside * inside));
        const next = Math.max(-wall, Math.min(wall, inside + change));
        const cost = barrier.cost(span);
        insides[limit] = next;
        duals[limit] = nextDual(
          duals[limit],
          cost,
          length,
          (1 - inside ** 2) / 2,
          inside * change,
          (1 - next ** 2) / 2,
        );
      }
    }
  }

  /** Forms the bound's row over its first factor, and returns where it starts. */
  private writeSum({ quantities, factors }: Bound, span: number): number {
    const { rows } = this.spline;
    this.sum.fill(0);
    for (let term = 0; term < quantities.length; term++) {
      const row = rowOf(span, quantities[term]);
      for (let i = 0; i < ROW_SIZE; i++) this.sum[i] += (factors[term] / factors[0]) * rows[row + i];
    }
    return 0;
  }
}

export class FeedLimits implements Limits {
  private readonly spline: Spline;
  private readonly balls: Balls;
  /** mm/s for each span's velocity hull; Infinity for none. */
  private readonly feeds: Float64Array;

  constructor(spline: Spline) {
    this.spline = spline;
    this.balls = new Balls(spline.spans);
    this.feeds = new Float64Array(spline.spans).fill(Infinity);
  }

  /**
   * Never raises a span's feed. `metric` turns the joints' velocities there into the tool's. Returns whether the span
   * now holds it.
   */
  lower(span: number, feed: number, metric: readonly Vector[]): boolean {
    this.feeds[span] = Math.min(this.feeds[span], feed);
    const factor = 1 / (this.feeds[span] * boundShare(span));
    for (const row of AXES) for (const i of AXES) this.balls.matrices[9 * span + 3 * row + i] = factor * metric[row][i];
    return this.balls.measure(span, this.spline.rows, rowOf(span, VELOCITY_HULL)) * boundShare(span) <= 1;
  }

  press(system: System, barrier: Barrier): number {
    const { spline } = this;
    let worst = 0;
    for (let span = 1; span < spline.spans; span++) {
      if (this.feeds[span] === Infinity) continue;
      const row = rowOf(span, VELOCITY_HULL);
      this.balls.measure(span, spline.rows, row);
      const use = this.balls.press(span, system, span, spline.rows, row, barrier.cost(span));
      worst = Math.max(worst, use);
      barrier.noteUse(span, use);
    }
    return worst;
  }

  advance(system: System, barrier: Barrier, length: number): void {
    const { spline } = this;
    for (let span = 1; span < spline.spans; span++) {
      if (this.feeds[span] === Infinity) continue;
      this.balls.advance(span, system, span, spline.rows, rowOf(span, VELOCITY_HULL), barrier.cost(span), length);
    }
  }
}
