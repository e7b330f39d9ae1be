// The setpoints of Fairpath's own planner, in the form in which every method is measured.
import { findInterval } from '../../geometry/polyline.ts';
import { poseDistance, ROTARY, scalePose, subtractPoses, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import { AXES } from '../../geometry/vector.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { millimetresPerDegree } from '../../machine/rotary.ts';
import { knotTimes, stateIn, type JointState } from '../../planner/trajectory.ts';
import { toolSpeed } from '../../planner/verifier/tool-motion.ts';
import type { PlannedWindow } from '../../planner/window.ts';
import type { Passage } from './meter.ts';

/** At what share of this speed a joint would reach its velocity limit, or its acceleration limit by the bend alone. */
function headroomOf({ velocity, acceleration }: JointState, { joints }: Profile): number {
  const along = AXES.reduce<number>((sum, i) => sum + velocity[i] * acceleration[i], 0);
  const across: Pose = subtractPoses(acceleration, scalePose(velocity, along / poseDistance(velocity, ZERO_POSE) ** 2));
  return Math.min(
    ...AXES.map((i) => joints[i].maxVelocity / Math.abs(velocity[i])),
    ...AXES.map((i) => Math.sqrt(joints[i].maxAcceleration / Math.abs(across[i]))),
  );
}

/** The periods of a window that end at these seconds into it. The first may have begun in the window before. */
export function passageOfWindow(
  { stretch }: PlannedWindow,
  ends: readonly number[],
  profile: Profile,
): Omit<Passage, 'firstMove'> {
  const { trajectory, path, distances } = stretch;
  const { period, joints } = profile;
  const kinematics = kinematicsOf(profile);
  const knots = knotTimes(trajectory);
  const stateAt = (time: number): JointState => {
    const within = Math.min(time, knots[knots.length - 1]);
    const span = findInterval(knots, within);
    return stateIn(trajectory, span, within - knots[span]);
  };
  const speedOf = ({ position, velocity }: JointState): number => toolSpeed(kinematics, position, velocity);
  const topSpeed = Math.max(...AXES.map((i) => joints[i].maxVelocity));
  return {
    poses: ends.map((end) => kinematics.toTool(stateAt(end).position)),
    // Simpson's rule for the length that the planned speed covers. A step of 0 is not compared.
    steps: ends.map((end) => {
      if (end < period) return 0;
      const [before, middle, after] = [period, period / 2, 0].map((back) => speedOf(stateAt(end - back)));
      return (period * (before + 4 * middle + after)) / 6;
    }),
    feedLimitAt(i) {
      const state = stateAt(ends[i] - period / 2);
      const span = findInterval(knots, ends[i]);
      const [from, to] = [span, span + 1].map((knot) => path.feeds[findInterval(path.distances, distances[knot])]);
      // The path's feed counts the turning of A as a length, and the measured feed does not.
      const [speed, turning] = [speedOf(state), millimetresPerDegree(profile) * state.velocity[ROTARY]];
      const feed = Math.max(from, to) * (turning === 0 ? 1 : speed / Math.hypot(speed, turning));
      return Math.min(feed, speed * headroomOf(state, profile) || topSpeed);
    },
    lastMove: path.moves[path.moves.length - 1],
  };
}
