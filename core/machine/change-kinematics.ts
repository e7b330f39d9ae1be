// Rebuilds a profile that is being written for other kinematics, keeping whatever still means the same.
import { motorRangesOf } from './kinematics/hbot.ts';
import type { WrittenJoint, WrittenKinematics, WrittenProfile, WrittenSlide } from './profile-schema.ts';

export type Build = Pick<WrittenProfile, 'kinematics'> & { readonly linear: readonly WrittenJoint[] };

/** For the writer to fill in. */
const UNKNOWN = NaN;
const UNKNOWN_TRAVEL: WrittenSlide = { min: UNKNOWN, max: UNKNOWN };

export function buildOf({ kinematics, joints: [first, second, third] }: WrittenProfile): Build {
  return { kinematics, linear: [first, second, third] };
}

/** The travel and homing of X, Y and Z. A delta's carriages tell nothing of them. */
function slidesOf({ kinematics, linear }: Build): WrittenSlide[] {
  if (kinematics.type === 'delta') return linear.map(() => UNKNOWN_TRAVEL);
  const own = linear.map(({ min, max, homing }) => ({ min, max, homing }));
  if (kinematics.type === 'cartesian') return own;
  return [kinematics.x ?? UNKNOWN_TRAVEL, kinematics.y ?? UNKNOWN_TRAVEL, own[2]];
}

export function rebuilt(build: Build, type: WrittenKinematics['type']): Build {
  const [x, y, z] = slidesOf(build);
  const joints = (names: readonly string[], slides: readonly WrittenSlide[]): WrittenJoint[] =>
    build.linear.map((joint, index) => ({
      ...joint,
      name: names[index],
      homing: undefined,
      secondMotor: index === 2 && type !== 'delta' ? joint.secondMotor : undefined,
      ...slides[index],
    }));
  switch (type) {
    case 'cartesian':
      return { kinematics: { type }, linear: joints(['X', 'Y', 'Z'], [x, y, z]) };
    case 'hbot':
      return { kinematics: { type, x, y }, linear: joints(['M1', 'M2', 'Z'], [...motorRangesOf(x, y), z]) };
    case 'delta':
      return {
        kinematics: { type, radius: UNKNOWN, armLength: UNKNOWN },
        linear: joints(['Tower 1', 'Tower 2', 'Tower 3'], [UNKNOWN_TRAVEL, UNKNOWN_TRAVEL, UNKNOWN_TRAVEL]),
      };
  }
}
