// The travel along any line, since a rotated work system searches along none of the machine's axes.
import { poseDistance, poseOf, type Pose } from '../../geometry/pose.ts';
import { AXES } from '../../geometry/vector.ts';
import type { Profile, Range } from '../../machine/profile.ts';
import { rangeAlong, toolLimitsOf } from '../../machine/travel.ts';

const ROUNDING_MM = 1e-6;
/** A shortened move ends this far inside the travel. */
const MARGIN_MM = 0.01;
/** A delta's reach is not convex, so the ends of a line do not speak for its middle. */
const SAMPLES = 16;

const holds = ({ min, max }: Range, value: number): boolean => value >= min - ROUNDING_MM && value <= max + ROUNDING_MM;

export function isInTravel(profile: Profile, tool: Pose): boolean {
  return (
    toolLimitsOf(profile).every((limit) => holds(limit, limit.positionOf(tool))) &&
    AXES.every((axis) => holds(rangeAlong(profile, tool, axis), tool[axis]))
  );
}

/** The share of the way from one place to the other that the travel allows; 1 for all of it. */
export function shareInTravel(profile: Profile, from: Pose, to: Pose): number {
  const fits = (share: number): boolean =>
    isInTravel(
      profile,
      poseOf((axis) => from[axis] + share * (to[axis] - from[axis])),
    );
  let inside = 0;
  while (inside < 1 && fits(inside + 1 / SAMPLES)) inside += 1 / SAMPLES;
  if (inside === 1) return 1;
  const length = poseDistance(from, to);
  for (let step = 0.5 / SAMPLES; step * length > ROUNDING_MM; step /= 2) if (fits(inside + step)) inside += step;
  return Math.max(0, inside - MARGIN_MM / length);
}
