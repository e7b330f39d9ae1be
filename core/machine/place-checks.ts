// Whether the tool can reach the places that a profile names: the safe height, the tool change and the tool setter.
import type { Pose } from '../geometry/pose.ts';
import { AXES } from '../geometry/vector.ts';
import { fullWidthHeights, workRadiusOf } from './delta-reach.ts';
import { kinematicsOf } from './kinematics/index.ts';
import type { Profile, Range } from './profile.ts';
import { safeHeightOf } from './safe-height.ts';
import { slidesOf } from './slides.ts';

export interface Place {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

const rounded = (millimetres: number): number => Number(millimetres.toFixed(3));
const holds = ({ min, max }: Range, position: number): boolean => position >= min && position <= max;
const within = ({ min, max }: Range): string => `must lie within the travel, ${rounded(min)} to ${rounded(max)}`;

/** The heights at which the tool can cross the whole table. */
function heightsOf({ kinematics, joints }: Profile): Range {
  return kinematics.type === 'delta' ? fullWidthHeights(kinematics, joints) : joints[2];
}

/** Each problem starts with `field`. */
export function* problemsOfPlace(profile: Profile, field: string, { x, y, z }: Place): Generator<string> {
  const { kinematics, joints } = profile;
  if (!holds(heightsOf(profile), z)) yield `${field}.z: ${within(heightsOf(profile))}`;
  if (kinematics.type === 'delta') {
    const radius = workRadiusOf(kinematics);
    if (Math.hypot(x, y) > radius) yield `${field}: x and y must lie within ${rounded(radius)} of the centre`;
    return;
  }
  const [slideX, slideY] = slidesOf(profile);
  if (!holds(slideX, x)) yield `${field}.x: ${within(slideX)}`;
  if (!holds(slideY, y)) yield `${field}.y: ${within(slideY)}`;
  if (!holds(slideX, x) || !holds(slideY, y)) return;
  const motors: Pose = kinematicsOf(profile).toJoints([x, y, z, 0]);
  for (const motor of AXES.slice(0, 2)) {
    const { name } = joints[motor];
    if (!holds(joints[motor], motors[motor])) yield `${field}: x and y take ${name} beyond its travel`;
  }
}

export function* problemsOfPlaces(profile: Profile): Generator<string> {
  const { safeZ, toolChangePosition, toolSetter } = profile;
  const heights = heightsOf(profile);
  const isSafeZValid = safeZ === undefined || holds(heights, safeZ);
  if (!isSafeZValid) yield `safeZ: ${within(heights)}`;
  if (toolChangePosition) yield* problemsOfPlace(profile, 'toolChangePosition', toolChangePosition);
  if (!toolSetter) return;
  // Its Z may lie below the travel: the spindle's nose need not reach what a tool does.
  yield* problemsOfPlace(profile, 'toolSetter', { ...toolSetter, z: heights.max });
  const safeHeight = safeHeightOf(profile);
  if (isSafeZValid && toolSetter.z >= safeHeight) {
    yield `toolSetter.z: must be below the safe height (${rounded(safeHeight)}), at which the tool crosses to it`;
  }
  const lowest = heights.min - toolSetter.maxToolLength;
  if (toolSetter.z <= lowest) {
    yield `toolSetter.z: must be above ${rounded(lowest)}, or even a tool of maxToolLength cannot reach it`;
  }
}
