// The limits on single numbers: each joint's velocity, acceleration, jerk and drive effort.
import { nextDual, START_INSIDE, wallFor } from './barrier';
import { allocate, greater, LANES, lesser, Numbers, plus, times } from './numbers';
import { addJointSpring, changeOf } from './span-block';
import {
  END_ACCELERATION,
  JERK,
  JET,
  jetOf,
  joints,
  rowOf,
  rowSize,
  spans,
  START_ACCELERATION,
  START_VELOCITY,
  VELOCITY_HULL,
} from './spline';

/** The solver aims this far inside each rate limit, so that what it leaves unconverged breaks nothing. */
export const RATE_MARGIN = 0.0008;
/** The first spans carry on from a plan that may have used half of that margin. */
const INHERITED_SPANS = 3;

export function boundShare(span: i32): f64 {
  return span < INHERITED_SPANS ? 1 - RATE_MARGIN / 2 : 1 - RATE_MARGIN;
}

/** The effort is a parabola over a span, so it is bounded at the start and at the middle of its hull. */
enum Bound {
  Velocity,
  Acceleration,
  StartEffort,
  Jerk,
  MiddleEffort,
  Count,
}

/** For each joint and bound, one over the limit; for the efforts, the shares of it per velocity and per acceleration. */
const FACTORS = changetype<Numbers>(memory.data(8 * LANES * Bound.Count, 16));
const EFFORT_ROW = changetype<Numbers>(memory.data(8 * (4 + JET * LANES), 16));
/** `inside` and `dual` for each span, joint and bound. */
let states: Numbers = changetype<Numbers>(0);

export function beginJointLimits(): void {
  states = allocate(2 * Bound.Count * joints * spans);
}

/** `inertia` and `damping` are shares of the effort that the drive has to spare; both 0 without a limit on it. */
export function limitJoint(joint: i32, velocity: f64, acceleration: f64, jerk: f64, inertia: f64, damping: f64): void {
  const factors = FACTORS.from(Bound.Count * joint);
  factors[Bound.Velocity] = 1 / velocity;
  factors[Bound.Acceleration] = 1 / acceleration;
  factors[Bound.Jerk] = 1 / jerk;
  factors[Bound.StartEffort] = inertia;
  factors[Bound.MiddleEffort] = damping;
}

/** What a row's value is multiplied by to give the bound's use; 0 where the bound does not apply. */
function factorOf(span: i32, joint: i32, bound: i32): f64 {
  // What the start state alone decides is not the solver's to limit.
  if (span === 0 && bound < Bound.Jerk) return 0;
  return FACTORS[Bound.Count * joint + (bound === Bound.MiddleEffort ? Bound.StartEffort : bound)];
}

function boundedRow(span: i32, joint: i32, bound: i32): Numbers {
  if (bound === Bound.Velocity) return rowOf(span, VELOCITY_HULL);
  if (bound === Bound.Acceleration) return rowOf(span, START_ACCELERATION);
  if (bound === Bound.Jerk) return rowOf(span, JERK);
  const isStart = bound === Bound.StartEffort;
  const velocity = rowOf(span, isStart ? START_VELOCITY : VELOCITY_HULL);
  const first = rowOf(span, START_ACCELERATION);
  const second = rowOf(span, isStart ? START_ACCELERATION : END_ACCELERATION);
  const dampingPerInertia =
    FACTORS[Bound.Count * joint + Bound.MiddleEffort] / FACTORS[Bound.Count * joint + Bound.StartEffort];
  for (let i = 0; i < rowSize; i += 2) {
    EFFORT_ROW.setPair(
      i,
      plus(times(0.5, f64x2.add(first.pair(i), second.pair(i))), dampingPerInertia, velocity.pair(i)),
    );
  }
  return EFFORT_ROW;
}

function stateOf(span: i32, joint: i32, bound: i32): Numbers {
  return states.from(2 * ((span * joints + joint) * Bound.Count + bound));
}

/** Adds a span's springs and forces, and returns the largest use among its limits. */
export function pressJointLimits(span: i32, cost: f64): f64 {
  const margin = 1 / boundShare(span);
  let worst = 0.0;
  for (let joint = 0; joint < joints; joint++) {
    for (let bound = 0; bound < Bound.Count; bound++) {
      const factor = margin * factorOf(span, joint, bound);
      if (factor === 0) continue;
      const row = boundedRow(span, joint, bound);
      const value = factor * jetOf(row, joint)[0];
      const state = stateOf(span, joint, bound);
      const isNew = state[1] === 0;
      if (isNew) state[0] = greater(-START_INSIDE, lesser(START_INSIDE, value));
      const inside = state[0];
      const tightness = 2 / (1 - inside * inside);
      if (isNew) state[1] = cost * tightness;
      const spring = state[1] * (1 + inside * inside * tightness);
      const force = -cost * tightness * inside - spring * (value - inside);
      addJointSpring(row, joint, spring * factor * factor, force * factor);
      worst = greater(worst, abs(value));
    }
  }
  return worst;
}

/** Takes `length` of the solved step. */
export function advanceJointLimits(span: i32, cost: f64, length: f64): void {
  const margin = 1 / boundShare(span);
  for (let joint = 0; joint < joints; joint++) {
    for (let bound = 0; bound < Bound.Count; bound++) {
      const factor = margin * factorOf(span, joint, bound);
      if (factor === 0) continue;
      const row = boundedRow(span, joint, bound);
      const state = stateOf(span, joint, bound);
      const inside = state[0];
      const change = length * (factor * (jetOf(row, joint)[0] + changeOf(row, joint)) - inside);
      const wall = wallFor(inside * inside);
      let next = inside + change;
      if (next * next > wall) next = copysign(sqrt(wall), next);
      state[0] = next;
      state[1] = nextDual(state[1], cost, length, inside * change, inside * inside, next * next);
    }
  }
}
