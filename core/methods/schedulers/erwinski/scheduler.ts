// Erwinski and Ustaszewski (2025): S-curves, turned into a B-spline feed that a particle swarm fits to the joints' limits.
//
// Invariant: the motion is interpolated and checked against the joints in every period, and slowed as a whole by whatever
// it still breaks them by. It is never slower than the S-curves so slowed, and the same track always gives the same steps.
import { poseAt } from '../../../geometry/pose.ts';
import { AXES, norm, vectorOf } from '../../../geometry/vector.ts';
import { limitsOfJoint } from '../../../planner/limits.ts';
import { tangentialLimits, type AxisLimits } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Scheduler } from '../../stages.ts';
import { verifiedSteps, type Axes } from '../karasek/axes.ts';
import { checksAlong, type Check } from '../karasek/checks.ts';
import { sCurvesUnder, timingOf } from '../karasek/segments.ts';
import { fitFeed, Start, timingOfFeed } from './feed-spline.ts';
import type { Effort } from './particles.ts';
import { optimiseFeed } from './windows.ts';

export const PAPER_EFFORT: Effort = { rounds: 25, iterations: 200 };
/** With the paper's effort, planning here takes about as long as the motion does. A twentieth of it loses a few per cent. */
const USUAL_EFFORT: Effort = { rounds: 25, iterations: 10 };
/** A shorter motion has too few periods for a spline. */
const MIN_PERIODS = 40;
/** Where no joint's slope changes by more than this share of the steepest, the track is as good as straight. */
const STRAIGHT_SHARE = 0.05;

export function jointAxesOf({ kinematics, joints, topFeed }: Setting): Axes {
  const positionsAt: Axes['positionsAt'] = (point) => kinematics.toJoints(poseAt(point, 0));
  const [x, y, z] = AXES.map((axis) => positionsAt(vectorOf((other) => Number(other === axis))));
  const fastest = (joint: number): number =>
    kinematics.linear ? topFeed * norm(x[joint], y[joint], z[joint]) : Infinity;
  return { positionsAt, limits: joints.map((joint, i) => limitsOfJoint(joint, fastest(i))) };
}

/** Along a straight track one S-curve at the joints' limits is the fastest motion there is, and no swarm is needed. */
function straightLimits(checks: readonly Check[], feed: number, { limits }: Axes): AxisLimits | undefined {
  const [lows, highs] = [Math.min, Math.max].map((pick) =>
    vectorOf((axis) => checks.reduce((kept, { slopes }) => pick(kept, slopes[0][axis]), checks[0].slopes[0][axis])),
  );
  const steepest = vectorOf((axis) => Math.max(-lows[axis], highs[axis]));
  if (AXES.some((axis) => highs[axis] - lows[axis] >= STRAIGHT_SHARE * Math.max(...steepest))) return undefined;
  const bearable = (rate: keyof AxisLimits): number =>
    Math.min(...AXES.map((axis) => limits[axis][rate] / steepest[axis]));
  return { velocity: feed, acceleration: bearable('acceleration'), jerk: bearable('jerk') };
}

export function swarmOf(effort: Effort): Scheduler {
  return {
    claims: ['feed', 'joints'],
    schedule(track, setting) {
      const { period } = setting;
      const axes = jointAxesOf(setting);
      const checks = checksAlong(track, setting, axes);
      const straight = straightLimits(checks, setting.feed, axes);
      const { segments } = sCurvesUnder(checks, straight ?? tangentialLimits(setting));
      const start = new Start(segments);
      const slowedStart = (): Float64Array => verifiedSteps(track, timingOf(segments), period, axes);
      if ((straight && segments.length === 1) || start.seconds < MIN_PERIODS * period) return slowedStart();

      const feed = optimiseFeed(track, fitFeed(segments, start, setting), start, checks, setting, axes, effort);
      const steps = verifiedSteps(track, timingOfFeed(feed, start), period, axes);
      if (steps.length * period <= start.seconds) return steps;
      const rival = slowedStart();
      return rival.length < steps.length ? rival : steps;
    },
  };
}

export const swarm = swarmOf(USUAL_EFFORT);
