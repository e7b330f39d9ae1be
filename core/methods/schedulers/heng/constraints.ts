// Heng (2008), chapter 5: the joints' limits on velocity, acceleration, drive effort and jerk, at the checkpoints.
import { findInterval } from '../../../geometry/polyline.ts';
import { AXES, ORIGIN, vectorOf, type Vector } from '../../../geometry/vector.ts';
import { advance, type AxisState } from '../../../planner/s-curve.ts';
import type { AxisLimits, Phase } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Checkpoint } from './checkpoints.ts';
import { bisect, type Constraint } from './modulation.ts';
import { phasesOf } from './transitions.ts';

/** Lets a straight move have all of a joint's limit, whatever the rounding. */
const SLACK = 1 + 1e-6;
const LIMIT_SHARE = 1e-3;
const NEWTON_STEPS = 30;
const NEWTON_ERROR_MM = 1e-9;

type Geometry = Pick<Checkpoint, 'derivatives' | 'jumps'>;

/** Equations 5.6 and 5.11 to 5.13. `term` is applied to each product before they are summed. */
function holds(
  { derivatives, jumps }: Geometry,
  { velocity: feed, acceleration: gain }: Omit<AxisState, 'position'>,
  jerk: number,
  { joints, period }: Setting,
  term: (value: number) => number,
): boolean {
  for (const i of AXES) {
    const { maxVelocity, maxAcceleration, maxJerk, drive } = joints[i];
    const first = derivatives[0][i];
    const second = derivatives[1][i];
    const velocity = term(first * feed);
    const acceleration = term(first * gain) + term(second * feed * feed);
    const smoothJerk =
      term(first * jerk) + term(3 * second * gain * feed) + term(derivatives[2][i] * feed * feed * feed);
    // A jump is made within one period.
    const kick = (Math.abs(jumps[0][i]) * feed) / period;
    const jolt = (kick + Math.abs(jumps[1][i]) * feed * feed) / period;
    if (Math.abs(velocity) > SLACK * maxVelocity || Math.abs(smoothJerk) + jolt > SLACK * maxJerk) return false;
    if (Math.abs(acceleration) + kick > SLACK * maxAcceleration) return false;
    if (!drive) continue;
    // Friction is taken to oppose the drive at every instant, as the verifier takes it.
    const effort = Math.abs(drive.inertia * acceleration + drive.damping * velocity) + drive.inertia * kick;
    if (effort + drive.friction > SLACK * drive.limit) return false;
  }
  return true;
}

/**
 * Equations 5.14 to 5.18: the highest feed that holds with the full tangential acceleration and jerk, all pulling one way.
 * Equation 5.16 takes the damping at the axis's top speed, which on the thesis's own X axis is more than the whole drive
 * has. Here it is taken at the feed in question.
 */
export function worstCaseFeed(
  checkpoint: Checkpoint,
  { velocity, acceleration, jerk }: AxisLimits,
  setting: Setting,
): number {
  return bisect(0, velocity, LIMIT_SHARE, (feed) =>
    holds(checkpoint, { velocity: feed, acceleration }, jerk, setting, Math.abs),
  );
}

/** Equations 5.25 to 5.27: Newton's method, from the phase's faster end so that it cannot overshoot. */
function stateAt(phase: Phase, end: AxisState, position: number): AxisState {
  let time = end.velocity > phase.velocity ? phase.duration : 0;
  let state = time === 0 ? phase : end;
  for (let step = 0; step < NEWTON_STEPS && Math.abs(state.position - position) > NEWTON_ERROR_MM; step++) {
    time -= (state.position - position) / state.velocity;
    state = advance(phase, phase.jerk, time);
  }
  return state;
}

/** Equation 5.24, with the motion as it really is. A phase may fit between two checkpoints, so its ends are checked too. */
export function jointConstraint(checkpoints: readonly Checkpoint[], limits: AxisLimits, setting: Setting): Constraint {
  const lengths = checkpoints.map(({ length }) => length);
  const signed = (value: number): number => value;
  const geometryAt = (length: number): Geometry => {
    const i = findInterval(lengths, length);
    const share = Math.min(1, Math.max(0, (length - lengths[i]) / (lengths[i + 1] - lengths[i]) || 0));
    const [a, b] = [checkpoints[i].derivatives, checkpoints[i + 1].derivatives];
    const mix = (order: number): Vector =>
      vectorOf((joint) => a[order][joint] + share * (b[order][joint] - a[order][joint]));
    return { derivatives: [mix(0), mix(1), mix(2)], jumps: [ORIGIN, ORIGIN] };
  };
  const phaseHolds = (phase: Phase): boolean => {
    const end = advance(phase, phase.jerk, phase.duration);
    if (![phase, end].every((state) => holds(geometryAt(state.position), state, phase.jerk, setting, signed)))
      return false;
    // A checkpoint right on a join belongs to the phases on both sides of it.
    const [from, to] = [phase.position - NEWTON_ERROR_MM, end.position + NEWTON_ERROR_MM];
    for (let i = findInterval(lengths, from); i < lengths.length && lengths[i] <= to; i++) {
      if (lengths[i] < from) continue;
      if (!holds(checkpoints[i], stateAt(phase, end, lengths[i]), phase.jerk, setting, signed)) return false;
    }
    return true;
  };
  return (passage) => phasesOf(passage, limits).every(phaseHolds);
}
