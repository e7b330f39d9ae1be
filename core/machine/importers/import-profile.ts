// Tells which control a text is from, and makes a profile of it.
import { stripPadding } from '../../gcode/lines.ts';
import type { Profile } from '../profile.ts';
import { ProfileError, readProfile } from '../read-profile.ts';
import { checked } from './checked.ts';
import { importGrbl } from './grbl/import-grbl.ts';
import { SETTING as GRBL_SETTING } from './grbl/read-listing.ts';
import { importKlipper } from './klipper/import-klipper.ts';
import { INCLUDE as KLIPPER_INCLUDE } from './klipper/read-config.ts';
import { importLinuxCnc } from './linuxcnc/import-linuxcnc.ts';
import { INCLUDE as INI_INCLUDE } from './linuxcnc/read-ini.ts';
import { Report, type Note } from './report.ts';
import { filesNamed, ImportError, linesOf, type SourceFile } from './source.ts';

/** Far more than any configuration, and little enough to read at once on the screen's thread. */
export const MAX_IMPORT_CHARACTERS = 1_000_000;

export type SourceKind = 'Fairpath' | 'LinuxCNC' | 'Klipper' | 'GRBL';

export interface ImportedProfile {
  readonly kind: SourceKind;
  /** Valid. */
  readonly json: string;
  readonly profile: Profile;
  readonly leftOut: readonly Note[];
  readonly assumed: readonly Note[];
}

const IMPORTERS = { LinuxCNC: importLinuxCnc, Klipper: importKlipper, GRBL: importGrbl };

export function kindOf(text: string): SourceKind | undefined {
  const hasLine = (pattern: RegExp): boolean =>
    linesOf({ name: '', text }).some((line) => pattern.test(line.text.trim()));
  if (hasLine(/^(\[(EMC|TRAJ|KINS|JOINT_\d|AXIS_\w)\]|#INCLUDE\s)/)) return 'LinuxCNC';
  if (hasLine(/^\[(printer\]|stepper_\w+\]|mcu\]|include )/)) return 'Klipper';
  const isJson = text.trimStart().startsWith('{');
  if (isJson && /"(joints|kinematics)"/.test(text)) return 'Fairpath';
  if (text.search(GRBL_SETTING) >= 0) return 'GRBL';
  return isJson ? 'Fairpath' : undefined;
}

/** Of several files, one is the machine's, and the others are what it includes. Throws ImportError. */
export function importProfile(given: readonly SourceFile[]): ImportedProfile {
  if (given.reduce((sum, { text }) => sum + text.length, 0) > MAX_IMPORT_CHARACTERS) {
    throw new ImportError("This is too long to be a machine's settings.");
  }
  const files = given.map(({ name, text }) => ({ name, text: stripPadding(text) }));
  const { main, kind } = mainOf(files);
  if (kind === 'Fairpath') return { kind, json: main.text, profile: readOwn(main.text), leftOut: [], assumed: [] };
  const report = new Report();
  const others = files.filter((file) => file !== main);
  const imported = IMPORTERS[kind](main, others, report);
  const stem = main.name.replace(/\.\w+$/, '').trim();
  const name = stem === '' || stem === 'printer' ? `${kind} machine` : stem;
  return { kind, ...checked(imported, name), leftOut: report.leftOut, assumed: report.assumed };
}

function mainOf(files: readonly SourceFile[]): { main: SourceFile; kind: SourceKind } {
  const included = new Set(
    files.flatMap((file) =>
      linesOf(file).flatMap(({ text }) => {
        const path = (INI_INCLUDE.exec(text) ?? KLIPPER_INCLUDE.exec(text))?.[1].trim();
        return path === undefined ? [] : filesNamed(path, files).filter((named) => named !== file);
      }),
    ),
  );
  const known = files.flatMap((main) => {
    const kind = kindOf(main.text);
    return kind ? [{ main, kind }] : [];
  });
  const topmost = known.filter(({ main }) => !included.has(main));
  // A pattern such as macros/*.cfg matches printer.cfg too, since folders are not known.
  const candidates = topmost.length > 0 ? topmost : known.filter(({ main }) => main.name === 'printer.cfg');
  if (candidates.length === 1) return candidates[0];
  if (known.length === 0) {
    throw new ImportError(
      "This is neither GRBL's answer to $$ (lines like $110=500), a LinuxCNC INI file, a Klipper printer.cfg, nor a Fairpath profile.",
    );
  }
  const names = (candidates.length > 0 ? candidates : known).map(({ main }) => main.name).join(', ');
  throw new ImportError(
    `Any of these could be the machine's file: ${names}. Choose one, with the files that it includes.`,
  );
}

function readOwn(json: string): Profile {
  try {
    return readProfile(json);
  } catch (error) {
    throw error instanceof ProfileError ? new ImportError(error.message) : error;
  }
}
