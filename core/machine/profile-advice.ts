// What a valid profile may not mean. The form shows it; nothing is refused for it.
import { motorRangesOf } from './kinematics/hbot.ts';
import { problemsOfPlace } from './place-checks.ts';
import { PRESETS } from './presets.ts';
import type { Profile } from './profile.ts';
import { safeHeightOf } from './safe-height.ts';

const ROUNDING_MM = 1e-6;

/** Each starts with its field, as a problem does. */
export function* adviceOn(profile: Profile): Generator<string> {
  const { name, kinematics, joints, homeSwitches = true, toolSetter, toolChangePosition } = profile;
  if (PRESETS.has(name)) {
    yield "name: is also a preset's, which --machine on the command line takes in place of this profile";
  }
  if (toolSetter?.atEveryChange && !profile.automaticToolLength) {
    yield 'automaticToolLength: each new tool is measured, so a program that cuts without asking for that length by G43 is refused';
  }
  if (toolChangePosition && toolChangePosition.z < safeHeightOf(profile)) {
    yield `toolChangePosition.z: the tool crosses the table at this height, which is below the safe height (${safeHeightOf(profile)})`;
  }
  for (const [index, { secondMotor }] of joints.entries()) {
    if (secondMotor && !homeSwitches)
      yield `joints[${index}].secondMotor: without home switches nothing squares the gantry`;
  }
  if (kinematics.type === 'hbot') {
    for (const [index, { min, max }] of motorRangesOf(kinematics.x, kinematics.y).entries()) {
      if (joints[index].min <= min + ROUNDING_MM && joints[index].max >= max - ROUNDING_MM) continue;
      yield `joints[${index}]: the tool reaches every corner of X and Y only if this motor goes from ${min} to ${max}`;
    }
  }
  for (const field of ['g28Position', 'g30Position'] as const) {
    const place = profile[field];
    if (place) yield* problemsOfPlace(profile, field, { x: place[0], y: place[1], z: place[2] });
  }
}
