import { MAX_NAME_LENGTH } from '../profile-schema.ts';
import type { Profile } from '../profile.ts';
import { ProfileError, readProfile } from '../read-profile.ts';
import { writeProfile } from '../write-profile.ts';
import type { Imported } from './assumptions.ts';
import { ImportError } from './source.ts';

/** An importer's result goes through the same checks as any profile. A problem names the line of its joint. */
export function checked({ profile, places }: Imported, otherName = 'Imported'): { json: string; profile: Profile } {
  const { name, kinematics, joints, ...rest } = profile;
  const json = writeProfile({
    name: (name.trim() || otherName).slice(0, MAX_NAME_LENGTH),
    kinematics,
    ...rest,
    joints: joints.filter((joint) => joint !== undefined),
  });
  try {
    return { json, profile: readProfile(json) };
  } catch (error) {
    if (!(error instanceof ProfileError)) throw error;
    const placed = error.problems.map((problem) => {
      const place = places[Number(/^joints\[(\d)/.exec(problem)?.[1] ?? 0)];
      return `${place ? `${place}: ` : ''}the settings from here on give a faulty profile: ${problem}`;
    });
    throw new ImportError(placed.join('\n'));
  }
}
