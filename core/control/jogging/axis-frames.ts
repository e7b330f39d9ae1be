// The coordinates in which jogging and homing move, and how motion in them becomes motion of the joints.
import { poseOf, ROTARY, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import type { Kinematics } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { slideKinematicsOf } from '../../machine/slides.ts';
import { limitsAlong } from '../../planner/limits.ts';
import { sideBySide } from '../../planner/s-curve-spans.ts';
import type { AxisLimits, SCurve } from '../../planner/s-curve.ts';
import { jointIndex, spanCount, type Trajectory } from '../../planner/trajectory.ts';
import type { Drive } from '../drive.ts';

/** The curves of the axes as the joints make them. */
export interface JointMotion {
  /** Empty if nothing moves. */
  readonly trajectory: Trajectory;
  /** The first instant, from `time` on, at which other curves can take over. Times count from the start. */
  nextJoin(time: number): number;
  /** The motion of curves that start in the state that these have at `join`. */
  continueWith(curves: readonly SCurve[], join: number): JointMotion;
}

export interface AxisFrame {
  /** Axes that share joints. Only one of them may move at a time, and it may then use the joints' whole limits. */
  readonly coupled: readonly PoseAxis[];
  /** How long the joints go on moving after the curves have ended. */
  readonly lagSeconds: number;
  /** The drive is given no more than this at a time, and then braking. */
  readonly horizonSeconds: number;
  positionOf(joints: Pose): Pose;
  /** They hold all along the axis's line through `position`. */
  limitsOf(axis: PoseAxis, position: Pose): AxisLimits;
  fromRest(curves: readonly SCurve[]): JointMotion;
}

/** A linear map holds for positions and for each of their derivatives alike. */
function mapToJoints(trajectory: Trajectory, { toJoints }: Kinematics): Trajectory {
  const mapped = trajectory.slice();
  for (let span = 0; span < spanCount(trajectory); span++) {
    for (let order = 0; order < 4; order++) {
      const joints = toJoints(poseOf((axis) => trajectory[jointIndex(span, axis) + order]));
      for (let joint = 0; joint < ROTARY; joint++) mapped[jointIndex(span, joint) + order] = joints[joint];
    }
  }
  return mapped;
}

/** The same machine, with no joint faster than the drive can make it go, whatever the others do. */
export function withinReachOf({ stepping }: Drive, profile: Profile): Profile {
  if (stepping === undefined) return profile;
  const joints = profile.joints.map((joint, index) => ({
    ...joint,
    maxVelocity: Math.min(joint.maxVelocity, stepping.topSpeeds[index]),
  }));
  return { ...profile, joints };
}

/** The machine's slides. Except on a delta, these are the tool's axes too. */
export function slideFrame(profile: Profile): AxisFrame {
  const kinematics = slideKinematicsOf(profile);
  const motionOf = (curves: readonly SCurve[]): JointMotion => ({
    trajectory: mapToJoints(sideBySide(curves), kinematics),
    nextJoin: (time) => time,
    continueWith: motionOf,
  });
  return {
    coupled: profile.kinematics.type === 'hbot' ? [0, 1] : [],
    lagSeconds: 0,
    horizonSeconds: Infinity,
    positionOf: kinematics.toTool,
    limitsOf: (axis) => limitsAlong(profile, kinematics.toJoints(poseOf((other) => Number(other === axis))), Infinity),
    fromRest: motionOf,
  };
}
