// Straight lines of a delta's tool. The line is sampled at even times, and the carriages' heights there are the control
// points of a uniform cubic B-spline.
//
// Invariant: each derivative of such a spline is an average of the sampled motion's, so it keeps every limit and travel
// that the exact motion keeps. New curves take over at a knot and keep its three control points, so they join exactly.
import { poseOf, ROTARY, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import { AXES } from '../../geometry/vector.ts';
import { armsAlong } from '../../machine/delta-reach.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import type { DeltaSettings, Profile } from '../../machine/profile.ts';
import { rangeAlong } from '../../machine/travel.ts';
import { limitsAlong } from '../../planner/limits.ts';
import { stateAt, type AxisLimits, type SCurve } from '../../planner/s-curve.ts';
import { joinTrajectories, makeSpan, type Trajectory } from '../../planner/trajectory.ts';
import type { AxisFrame, JointMotion } from './axis-frames.ts';

/** The tool leaves its line by about (speed × this)² / (6 × arm length): under a micrometre at 200 mm/s. */
const KNOT_SECONDS = 0.004;
/** A slow step may last for minutes, and its spline is made a piece at a time. */
const HORIZON_SECONDS = 1;
/** Of each limit, what each term that comes from the bend of a carriage's motion may use. */
const BEND_SHARE = 0.25;
/** Third differences of large positions carry more rounding than the verifier allows for. */
const LIMIT_SHARE = 0.999;

function splineOf(controls: readonly Pose[]): Trajectory {
  const spans = controls.slice(3).map((_, span) => {
    const [d0, d1, d2] = [0, 1, 2].map((i) =>
      poseOf((joint) => controls[span + i + 1][joint] - controls[span + i][joint]),
    );
    const start = {
      position: poseOf((joint) => controls[span + 1][joint] + (d1[joint] - d0[joint]) / 6),
      velocity: poseOf((joint) => (d0[joint] + d1[joint]) / (2 * KNOT_SECONDS)),
      acceleration: poseOf((joint) => (d1[joint] - d0[joint]) / KNOT_SECONDS ** 2),
    };
    return makeSpan(
      KNOT_SECONDS,
      start,
      poseOf((joint) => (d2[joint] - 2 * d1[joint] + d0[joint]) / KNOT_SECONDS ** 3),
    );
  });
  return joinTrajectories(spans);
}

/**
 * A carriage at height q(s) has the velocity q' v, the acceleration q' a + q'' v², and the jerk q' j + 3 q'' v a +
 * q''' v³. All three slopes grow with the distance from the tower, so they are largest at an end of the line.
 */
function levelLimits(profile: Profile, delta: DeltaSettings, tool: Pose, axis: 0 | 1): AxisLimits {
  const { min, max } = rangeAlong(profile, tool, axis);
  let [slope, bend, twist] = [0, 0, 0];
  for (const { towerAt, span } of armsAlong(delta, tool, axis)) {
    const offset = Math.max(...[min, max, tool[axis]].map((place) => Math.abs(place - towerAt)));
    const rise = Math.sqrt(span ** 2 - offset ** 2);
    slope = Math.max(slope, offset / rise);
    bend = Math.max(bend, span ** 2 / rise ** 3);
    twist = Math.max(twist, (3 * offset * span ** 2) / rise ** 5);
  }
  const carriage = limitsAlong(profile, [1, 1, 1, 0], Infinity);
  const velocity = Math.min(
    carriage.velocity / slope,
    Math.sqrt((BEND_SHARE * carriage.acceleration) / bend),
    Math.cbrt((BEND_SHARE * carriage.jerk) / twist),
  );
  const acceleration = Math.min(
    (carriage.acceleration - bend * velocity ** 2) / slope,
    (BEND_SHARE * carriage.jerk) / (3 * bend * velocity),
  );
  const jerk = (carriage.jerk - 3 * bend * velocity * acceleration - twist * velocity ** 3) / slope;
  return { velocity, acceleration, jerk };
}

export function deltaFrame(profile: Profile, delta: DeltaSettings): AxisFrame {
  const { toJoints, toTool } = kinematicsOf(profile);
  const sample = (curves: readonly SCurve[], time: number): Pose =>
    toJoints(poseOf((axis) => (axis < curves.length ? stateAt(curves[axis], time).position : 0)));

  /** `kept` are the control points of the knot at which the curves start; the last of them is their start. */
  function motionOf(curves: readonly SCurve[], kept: readonly Pose[], atRest: boolean): JointMotion {
    const knots = Math.ceil(Math.max(...curves.map((curve) => curve.duration)) / KNOT_SECONDS);
    const length = atRest && knots === 0 ? 0 : knots + 2;
    const controls = [...kept, ...Array.from({ length }, (_, knot) => sample(curves, (knot + 1) * KNOT_SECONDS))];
    return {
      trajectory: splineOf(controls),
      nextJoin: (time) => Math.ceil(time / KNOT_SECONDS) * KNOT_SECONDS,
      continueWith(next, join) {
        const knot = Math.min(length, Math.round(join / KNOT_SECONDS));
        return motionOf(next, controls.slice(knot, knot + 3), false);
      },
    };
  }

  function limitsOf(axis: PoseAxis, tool: Pose): AxisLimits {
    const { velocity, acceleration, jerk } =
      axis === 0 || axis === 1
        ? levelLimits(profile, delta, tool, axis)
        : limitsAlong(profile, axis === ROTARY ? [0, 0, 0, 1] : [1, 1, 1, 0], Infinity);
    return { velocity: LIMIT_SHARE * velocity, acceleration: LIMIT_SHARE * acceleration, jerk: LIMIT_SHARE * jerk };
  }

  return {
    coupled: AXES,
    lagSeconds: 3 * KNOT_SECONDS,
    horizonSeconds: HORIZON_SECONDS,
    positionOf: toTool,
    limitsOf,
    fromRest: (curves) => motionOf(curves, Array<Pose>(3).fill(sample(curves, 0)), true),
  };
}
