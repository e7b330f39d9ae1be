// A profile while it is edited. It is the JSON itself, changed one field at a time, so whatever the form does not
// touch is saved as it was.
import { stripPadding } from '../../../core/gcode/lines.ts';
import { buildOf, rebuilt, type Build } from '../../../core/machine/change-kinematics.ts';
import type { ImportedProfile } from '../../../core/machine/importers/import-profile.ts';
import { MAX_NAME_LENGTH, type WrittenKinematics, type WrittenProfile } from '../../../core/machine/profile-schema.ts';
import type { StoredProfile } from '../../../core/service/protocol/messages.ts';
import { connectionKindOf, type ConnectionKind } from '../connection/kinds.ts';
import { withDeviceName } from './ethercat-devices.ts';
import { valueAt, withValueAt } from './paths.ts';

const WIRED_KINDS: readonly ConnectionKind[] = ['klipper', 'ethercat'];
/** Their wiring comes and goes with these. */
const WIRED_PART = /^(joints\[3\]|joints\[\d\]\.secondMotor|laser)$/;

export interface Draft {
  readonly written: WrittenProfile;
  /** The stored profile that it is an edit of, as that was at the start. */
  readonly original?: StoredProfile;
  readonly imported?: Pick<ImportedProfile, 'kind' | 'leftOut' | 'assumed'>;
  /** What was switched off, by path, and the drives and builds that were left: each comes back if it is chosen again. */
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
  if (path === 'connection.type') return withConnection(draft, value as ConnectionKind);
  const [, device] = /^connection\.devices\[(\d+)\]\.name$/.exec(path) ?? [];
  if (device) return { ...draft, written: withDeviceName(draft.written, Number(device), String(value)) };
  const written = withValueAt(draft.written, path, value);
  // An empty table would have every tool missing from it.
  return { ...draft, written: written.tools?.length === 0 ? withValueAt(written, 'tools', undefined) : written };
}

export function withPart(draft: Draft, path: string, isPresent: boolean, whenAdded: object): Draft {
  const part = valueAt(draft.written, path);
  if (isPresent === (part !== undefined)) return draft;
  const changed = isPresent
    ? withValue(draft, path, draft.removed[path] ?? whenAdded)
    : { ...withValue(draft, path, undefined), removed: { ...draft.removed, [path]: part } };
  const isWired = WIRED_KINDS.includes(connectionKindOf(draft.written)) && WIRED_PART.test(path);
  return isWired ? withPart(changed, `connection.${path.replace('joints', 'motors')}`, isPresent, {}) : changed;
}

function wiredPartsOf({ joints, laser }: WrittenProfile): string[] {
  const motors = joints.flatMap((joint, index) => {
    const path = `connection.motors[${index}]`;
    return valueAt(joint, 'secondMotor') ? [path, `${path}.secondMotor`] : [path];
  });
  return laser ? [...motors, 'connection.laser'] : motors;
}

function withConnection(draft: Draft, kind: ConnectionKind): Draft {
  const { written, removed } = draft;
  const left = connectionKindOf(written);
  if (kind === left) return draft;
  const port = valueAt(written, 'connection.port') ?? '';
  const blank =
    kind === 'ethercat'
      ? { type: kind, interface: '', devices: [], motors: [] }
      : { type: kind, port, ...(kind === 'klipper' && { motors: [] }) };
  const connection = kind === 'simulator' ? undefined : (removed[kind] ?? blank);
  let changed = withValueAt(written, 'connection', connection);
  for (const path of WIRED_KINDS.includes(kind) ? wiredPartsOf(written) : []) {
    changed = withValueAt(changed, path, valueAt(changed, path) ?? {});
  }
  return {
    ...draft,
    written: changed,
    removed: { ...removed, ...(written.connection && { [left]: written.connection }) },
  };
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
