// How a joint's limits are shared between the planned motion and the take-up of its backlash, which is added to it.
import type { Joint, Profile } from './profile.ts';

/** The most of each limit that a take-up gets. Its time goes with the cube root of this, so more would gain little. */
const SHARE = 0.25;

export interface TakeUpLimits {
  readonly velocity: number;
  readonly acceleration: number;
  readonly jerk: number;
}

export function hasBacklash({ joints }: Profile): boolean {
  return joints.some((joint) => joint.backlash);
}

/** A take-up is so short that jerk binds, and it is given no more speed and acceleration than it can then use. */
export function takeUpLimitsOf({ backlash = 0, maxVelocity, maxAcceleration, maxJerk, drive }: Joint): TakeUpLimits {
  const jerk = SHARE * maxJerk;
  const rampSeconds = Math.cbrt(backlash / (2 * jerk));
  const halfEffort = drive ? (SHARE * (drive.limit - drive.friction)) / 2 : Infinity;
  return {
    velocity: Math.min(jerk * rampSeconds ** 2, SHARE * maxVelocity, halfEffort / (drive?.damping ?? 0)),
    acceleration: Math.min(jerk * rampSeconds, SHARE * maxAcceleration, halfEffort / (drive?.inertia ?? 0)),
    jerk,
  };
}

function withoutTakeUp(joint: Joint): Joint {
  if (!joint.backlash) return joint;
  const { velocity, acceleration, jerk } = takeUpLimitsOf(joint);
  const { drive } = joint;
  return {
    ...joint,
    backlash: undefined,
    maxVelocity: joint.maxVelocity - velocity,
    maxAcceleration: joint.maxAcceleration - acceleration,
    maxJerk: joint.maxJerk - jerk,
    drive: drive && { ...drive, limit: drive.limit - drive.inertia * acceleration - drive.damping * velocity },
  };
}

/** The machine as the planners see it: with no backlash, and the limits that the take-up leaves. */
export function profileForPlanning(profile: Profile): Profile {
  return hasBacklash(profile) ? { ...profile, joints: profile.joints.map(withoutTakeUp) } : profile;
}
