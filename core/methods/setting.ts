// The limits that a method works to on one track. The papers limit the motion along and across the path, where a machine
// limits its joints: what the profile does not give is the most that every joint can bear everywhere on that track.
import { poseAt } from '../geometry/pose.ts';
import { add, AXES, cross, lengthOf, scale, type Vector } from '../geometry/vector.ts';
import { kinematicsOf, type Kinematics } from '../machine/kinematics/index.ts';
import type { Joint, Profile } from '../machine/profile.ts';
import { limitsOfJoint } from '../planner/limits.ts';
import type { Spline } from './nurbs/spline.ts';

/** Of the path tolerance: for the chords, unless the profile gives that, and for a fitter. The rest covers the drive. */
const CHORD_SHARE = 0.2;
export const FIT_SHARE = 0.5;
/** Bent kinematics change along a straight line too, so their slopes are taken at least this often, in mm. */
const BENT_SPACING = 2;
const NUDGE_MM = 1e-3;
/** 1/mm. A gentler bend has no direction worth limiting. */
const STRAIGHT_CURVATURE = 1e-6;

export interface Setting {
  readonly period: number;
  /** How far the straight step between two setpoints may cut inside the curve. It is also the length unit of a pulse. */
  readonly chordTolerance: number;
  /** The programmed feed, or less where some joint could not keep that up all along the track. */
  readonly feed: number;
  /** For a method that limits the joints itself: the programmed feed, or the most that they allow anywhere. */
  readonly topFeed: number;
  readonly tangentialAcceleration: number;
  readonly normalAcceleration: number;
  readonly tangentialJerk: number;
  readonly normalJerk: number;
  readonly kinematics: Kinematics;
  /** Those that carry X, Y and Z. */
  readonly joints: readonly Joint[];
}

export function chordToleranceOf(profile: Profile, pathTolerance: number): number {
  return profile.chordTolerance ?? CHORD_SHARE * pathTolerance;
}

/** `feed` is Infinity for a rapid. */
export function settingFor(track: Spline, feed: number, chordTolerance: number, profile: Profile): Setting {
  const kinematics = kinematicsOf(profile);
  const joints = profile.joints.slice(0, AXES.length);
  const { along, across } = slopesOf(track, kinematics);
  const limits = joints.map((joint, i) => {
    const steepest = along.reduce((most, slopes) => Math.max(most, slopes[i]), 0);
    return limitsOfJoint(joint, steepest > 0 ? feed * steepest : 0);
  });
  const bearable = (slopes: readonly Vector[], rate: 'velocity' | 'acceleration' | 'jerk'): number =>
    slopes.reduce((least, slope) => {
      return Math.min(least, ...AXES.map((i) => (slope[i] > 0 ? limits[i][rate] / slope[i] : Infinity)));
    }, Infinity);
  const topSpeed = along.reduce(
    (most, slope) => Math.max(most, Math.min(...AXES.map((i) => joints[i].maxVelocity / slope[i]))),
    0,
  );
  const normal = across.length > 0 ? across : along;
  return {
    period: profile.period,
    chordTolerance,
    feed: Math.min(feed, bearable(along, 'velocity')),
    topFeed: Math.min(feed, topSpeed),
    tangentialAcceleration: profile.path?.tangentialAcceleration ?? bearable(along, 'acceleration'),
    normalAcceleration: profile.path?.normalAcceleration ?? bearable(normal, 'acceleration'),
    tangentialJerk: profile.path?.tangentialJerk ?? bearable(along, 'jerk'),
    normalJerk: profile.path?.normalJerk ?? bearable(normal, 'jerk'),
    kinematics,
    joints,
  };
}

/** How far each joint moves for a mm along the track, and for a mm towards the centre of its bend, at many places. */
function slopesOf(track: Spline, kinematics: Kinematics): { along: Vector[]; across: Vector[] } {
  const slopesAt = (point: Vector, direction: Vector): Vector => {
    const unit = scale(direction, 1 / lengthOf(direction));
    const jointsAt = (mm: number): readonly number[] => kinematics.toJoints(poseAt(add(point, scale(unit, mm)), 0));
    const [behind, ahead] = [jointsAt(-NUDGE_MM), jointsAt(NUDGE_MM)];
    const [x, y, z] = kinematics.linear
      ? kinematics.toJoints(poseAt(unit, 0))
      : AXES.map((i) => (ahead[i] - behind[i]) / (2 * NUDGE_MM));
    return [Math.abs(x), Math.abs(y), Math.abs(z)];
  };
  const [along, across]: Vector[][] = [[], []];
  const { parameters, lengths } = track.arcLength;
  for (let station = 0; station + 1 < parameters.length; station++) {
    const count = kinematics.linear ? 1 : Math.ceil((lengths[station + 1] - lengths[station]) / BENT_SPACING);
    for (let i = 0; i < count; i++) {
      const parameter = parameters[station] + ((parameters[station + 1] - parameters[station]) * (i + 0.5)) / count;
      const [point, first, second] = track.derivativesAt(parameter, 2);
      if (lengthOf(first) > 0) along.push(slopesAt(point, first));
      if (track.curvatureAt(parameter) > STRAIGHT_CURVATURE)
        across.push(slopesAt(point, cross(cross(first, second), first)));
    }
  }
  return { along, across };
}
