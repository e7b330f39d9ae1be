// A profile while it is edited. It is the JSON itself, changed one field at a time, so whatever the form does not
// touch is saved as it was.
import { stripPadding } from '../../../core/gcode/lines.ts';
import { buildOf, rebuilt, type Build } from '../../../core/machine/change-kinematics.ts';
import type { ImportedProfile } from '../../../core/machine/importers/import-profile.ts';
import { MAX_NAME_LENGTH, type WrittenKinematics, type WrittenProfile } from '../../../core/machine/profile-schema.ts';
import type { StoredProfile } from '../../../core/service/protocol/messages.ts';
import { valueAt, withValueAt } from './paths.ts';

export interface Draft {
  readonly written: WrittenProfile;
  /** The stored profile that it is an edit of, as that was at the start. */
  readonly original?: StoredProfile;
  readonly imported?: Pick<ImportedProfile, 'kind' | 'leftOut' | 'assumed'>;
  /** What was switched off, by path, and the builds that were left: each comes back if it is chosen again. */
  readonly removed: Readonly<Record<string, unknown>>;
  readonly builds: Partial<Record<WrittenKinematics['type'], Build>>;
}

export function writtenOf(json: string): WrittenProfile {
  return JSON.parse(stripPadding(json)) as WrittenProfile;
}

export function draftOf(written: WrittenProfile, origin: Pick<Draft, 'original' | 'imported'> = {}): Draft {
  return { written, ...origin, removed: {}, builds: {} };
}

export function unusedName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let number = 2; taken.includes(name); number++) name = `${wanted.slice(0, MAX_NAME_LENGTH - 5)} ${number}`;
  return name;
}

export function withValue(draft: Draft, path: string, value: unknown): Draft {
  if (path === 'kinematics.type') return withKinematics(draft, value as WrittenKinematics['type']);
  const written = withValueAt(draft.written, path, value);
  // An empty table would have every tool missing from it.
  return { ...draft, written: written.tools?.length === 0 ? withValueAt(written, 'tools', undefined) : written };
}

export function withPart(draft: Draft, path: string, isPresent: boolean, whenAdded: object): Draft {
  const part = valueAt(draft.written, path);
  if (isPresent === (part !== undefined)) return draft;
  if (isPresent) return withValue(draft, path, draft.removed[path] ?? whenAdded);
  return { ...withValue(draft, path, undefined), removed: { ...draft.removed, [path]: part } };
}

function withKinematics(draft: Draft, type: WrittenKinematics['type']): Draft {
  const { written } = draft;
  if (type === written.kinematics.type) return draft;
  const left = buildOf(written);
  const { kinematics, linear } = draft.builds[type] ?? rebuilt(left, type);
  const joints = written.joints.map((joint, index) => linear[index] ?? joint) as WrittenProfile['joints'];
  return {
    ...draft,
    written: { ...written, kinematics, joints },
    builds: { ...draft.builds, [left.kinematics.type]: left },
  };
}
