// From a method's setpoints to motion that the verifier passes.
//
// The setpoints become the control points of a cubic B-spline, whose velocity, acceleration and jerk lie within their
// differences. Playing that more slowly leaves its path alone, so one factor brings a track inside every joint's limits.
import { POSE_SIZE, poseAt, type Pose } from '../../geometry/pose.ts';
import { AXES, distance, type Vector } from '../../geometry/vector.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointIndex, slowDown, SPAN_SIZE, type Trajectory } from '../../planner/trajectory.ts';
import { peakUse } from '../../planner/verifier/joints.ts';

/** A joint that changes by less, in mm, stands still: rounding must not look like a reversal to a drive. */
const STILL_MM = 1e-11;
/** Effort falls faster than the speed but slower than its square, so its factor is closed in on. */
const EFFORT_ROUNDS = 6;
/** With bent kinematics the tool can be this much faster between setpoints than their chords say. */
const BENT_FEED_MARGIN = 1.001;

export interface Slowed {
  readonly trajectory: Trajectory;
  /** How many times as long it takes, and the limit that asks for that, such as "Y jerk". */
  readonly factor: number;
  readonly limit: string | undefined;
}

function splineThrough(setpoints: readonly Pose[], period: number): Trajectory {
  const spans = setpoints.length + 1;
  const trajectory = new Float64Array(spans * SPAN_SIZE);
  for (let span = 0; span < spans; span++) trajectory[span * SPAN_SIZE] = period;
  for (let joint = 0; joint < POSE_SIZE; joint++) {
    // The span's second control point, and the steps into it and out of it. Three alike at each end make a rest.
    let [here, before, after] = [setpoints[0][joint], 0, 0];
    for (let span = 0; span < spans; span++) {
      const toNext = setpoints[Math.min(span + 1, setpoints.length - 1)][joint] - (here + after);
      const next = Math.abs(toNext) < STILL_MM ? 0 : toNext;
      const i = jointIndex(span, joint);
      trajectory[i] = here + (after - before) / 6;
      trajectory[i + 1] = (before + after) / (2 * period);
      trajectory[i + 2] = (after - before) / period ** 2;
      trajectory[i + 3] = (next - 2 * after + before) / period ** 3;
      [here, before, after] = [here + after, after, next];
    }
  }
  return trajectory;
}

/** `angle` is where A stands. */
export function slowToLimits(points: readonly Vector[], angle: number, feed: number, profile: Profile): Slowed {
  const kinematics = kinematicsOf(profile);
  const { period, joints } = profile;
  const setpoints = points.map((point) => kinematics.toJoints(poseAt(point, angle)));
  const asPlanned = splineThrough(setpoints, period);
  let factor = 1;
  let limit: string | undefined;
  const needs = (least: number, name: string): void => {
    if (least > factor) [factor, limit] = [least, name];
  };

  const longestStep = points.reduce((most, point, i) => Math.max(most, distance(point, points[i - 1] ?? point)), 0);
  needs(((kinematics.linear ? 1 : BENT_FEED_MARGIN) * longestStep) / period / feed, 'feed');
  for (const axis of AXES) {
    const { velocity, acceleration, jerk } = peakUse(asPlanned, axis, joints[axis]);
    needs(velocity, `${joints[axis].name} velocity`);
    needs(Math.sqrt(acceleration), `${joints[axis].name} acceleration`);
    needs(Math.cbrt(jerk), `${joints[axis].name} jerk`);
  }
  let trajectory = slowDown(asPlanned, factor);
  for (const axis of AXES) {
    for (let round = 1; joints[axis].drive && round <= 2 * EFFORT_ROUNDS; round++) {
      const { effort } = peakUse(trajectory, axis, joints[axis]);
      if (!(effort > 1)) break;
      needs(factor * (round < EFFORT_ROUNDS ? Math.sqrt(effort) : effort), `${joints[axis].name} drive effort`);
      trajectory = slowDown(asPlanned, factor);
    }
  }
  return { trajectory, factor, limit };
}
