// How the simulated machine stands when nothing else is asked for.
import {
  defaultTable,
  defaultTouchPlate,
  type SimulatedTable,
  type TouchPlate,
} from '../../control/probing/simulated-table.ts';
import { poseOf, type Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { isEndless, parkedJoints, signTowardsSwitch, slideKinematicsOf, slidesOf } from '../../machine/slides.ts';
import type { Touchables } from './contacts.ts';

const RACKING_SHARE_OF_MAX_SKEW = 0.37;

/** The joints, with each slide a little way in from its home switch, at no round figure. Without switches, parked. */
export function defaultPowerUpPosition(profile: Profile): Pose {
  if (profile.homeSwitches === false) return parkedJoints(profile, 0);
  const slides = slidesOf(profile);
  const position = poseOf((axis) => {
    const slide = slides.at(axis);
    if (!slide?.homing) return 0;
    const inwards = Math.min(0.3 * (slide.max - slide.min), 37.31 + 11.17 * axis);
    const start = slide.homing.switchPosition - signTowardsSwitch(slide.homing) * inwards;
    return isEndless(slide) ? start : Math.max(slide.min, Math.min(slide.max, start));
  });
  return slideKinematicsOf(profile).toJoints(position);
}

export function defaultRacking({ joints }: Profile): Pose {
  return poseOf((joint) => RACKING_SHARE_OF_MAX_SKEW * (joints[joint]?.secondMotor?.maxSkew ?? 0));
}

/** A touch plate that is given without a table is all that there is to touch, but for the tool setter. */
export function touchablesOf(
  profile: Profile,
  { table, touchPlate }: { table?: SimulatedTable; touchPlate?: TouchPlate },
): Touchables {
  return {
    ...(table ?? (touchPlate ? { stylusDiameter: 0 } : defaultTable(profile))),
    plate: touchPlate ?? defaultTouchPlate(profile),
    setter: profile.toolSetter,
  };
}
