// The machine's limits in the forms that the planners need.
import type { Program } from '../gcode/program.ts';
import { vertexAt } from '../geometry/polyline.ts';
import { POSE_SIZE, poseNorm, poseOf, ROTARY, type Pose } from '../geometry/pose.ts';
import type { ToolPath } from '../geometry/tool-path.ts';
import { dot, type Vector } from '../geometry/vector.ts';
import { profileForPlanning } from '../machine/backlash.ts';
import { cartesian } from '../machine/kinematics/cartesian.ts';
import { kinematicsOf, type Kinematics } from '../machine/kinematics/index.ts';
import type { Joint, Profile } from '../machine/profile.ts';
import { hasRotary, millimetresPerDegree } from '../machine/rotary.ts';
import { toleranceOf } from './route.ts';
import type { AxisLimits } from './s-curve.ts';

/** The most of the tolerance that the straight steps between setpoints may use. */
export const MAX_CHORD_SHARE = 0.25;
/** The most of a drive's effort that a closed-form move spends on speed, leaving the rest to accelerate. */
const MAX_DAMPING_SHARE = 0.8;

/** The longest tool displacement that joint displacements of these sizes, of either sign, can make at `tool`. */
export function largestToolEffect(kinematics: Kinematics, tool: Pose, [a, b, c, turn]: Pose): number {
  const [x, y, z] = kinematics.toolPerJoint(tool);
  const corners: Vector[] = [
    [a, b, c],
    [a, b, -c],
    [a, -b, c],
    [a, -b, -c],
  ];
  return Math.max(...corners.map((corner) => poseNorm(dot(x, corner), dot(y, corner), dot(z, corner), turn)));
}

/** The same for a displacement of 1 mm in every joint. */
export function largestToolGain(profile: Profile, tool: Pose): number {
  return largestToolEffect(kinematicsOf(profile), tool, [1, 1, 1, Number(hasRotary(profile))]);
}

/** How far a straight step between two setpoints can cut inside motion of this acceleration. */
export function chordError(acceleration: number, period: number): number {
  return (acceleration * period ** 2) / 8;
}

/** `profileForPlanning`, with accelerations lowered where its period is too long for the program's finest tolerance. */
export function profileForProgram(machine: Profile, { moves, start }: Program): Profile {
  const profile = profileForPlanning(machine);
  const tolerance = moves.tolerances.reduce<number>(
    (least, tolerance) => Math.min(least, toleranceOf({ tolerance }, profile)),
    Infinity,
  );
  const ceiling = (MAX_CHORD_SHARE * tolerance) / chordError(largestToolGain(profile, start), profile.period);
  const lower = (joint: Joint, index: number): Joint => {
    const most = index === ROTARY ? ceiling / millimetresPerDegree(profile) : ceiling;
    return { ...joint, maxAcceleration: Math.min(joint.maxAcceleration, most) };
  };
  return { ...profile, joints: profile.joints.map(lower) };
}

/** Limits that hold a joint's drive effort too, for motion no faster than `speed`. */
export function limitsOfJoint({ maxVelocity, maxAcceleration, maxJerk, drive }: Joint, speed: number): AxisLimits {
  const limits = { velocity: Math.min(speed, maxVelocity), acceleration: maxAcceleration, jerk: maxJerk };
  if (drive === undefined) return limits;
  const spare = drive.limit - drive.friction;
  const velocity = Math.min(limits.velocity, (MAX_DAMPING_SHARE * spare) / drive.damping);
  const acceleration = Math.min(maxAcceleration, (spare - drive.damping * velocity) / drive.inertia);
  return { velocity, acceleration, jerk: maxJerk };
}

/** Limits on the distance along a line, where each joint moves by `slopes` for each unit of it. */
export function limitsAlong(profile: Profile, slopes: Pose, speed: number): AxisLimits {
  const limits = { velocity: speed, acceleration: Infinity, jerk: Infinity };
  for (let index = 0; index < profile.joints.length; index++) {
    const slope = Math.abs(slopes[index]);
    if (slope === 0) continue;
    const joint = limitsOfJoint(profile.joints[index], speed * slope);
    limits.velocity = Math.min(limits.velocity, joint.velocity / slope);
    limits.acceleration = Math.min(limits.acceleration, joint.acceleration / slope);
    limits.jerk = Math.min(limits.jerk, joint.jerk / slope);
  }
  // A line that returns to where it began has no direction to be limited in.
  return limits.jerk === Infinity ? limitsAlong(profile, [1, 1, 1, 0], speed) : limits;
}

/** The same path with the joints' positions for points. Distances stay the tool's. */
export function inJointSpace(path: ToolPath, kinematics: Kinematics): ToolPath {
  if (kinematics === cartesian) return path;
  const points = new Float64Array(path.points.length);
  for (let vertex = 0; vertex < path.distances.length; vertex++) {
    points.set(kinematics.toJoints(vertexAt(path, vertex)), POSE_SIZE * vertex);
  }
  return { ...path, points };
}

/** Each joint's movement for each mm along the path, from one vertex to another. */
export function slopesBetween({ points, distances }: ToolPath, first: number, last: number): Pose {
  const length = distances[last] - distances[first];
  return poseOf((joint) => (points[POSE_SIZE * last + joint] - points[POSE_SIZE * first + joint]) / length);
}

/** Where the joints are, in their own units, with the tool on a path's first point. */
export function jointsAtStart(path: ToolPath, profile: Profile): Pose {
  const [x, y, z, turn] = vertexAt(path, 0);
  return kinematicsOf(profile).toJoints([x, y, z, turn / millimetresPerDegree(profile)]);
}
