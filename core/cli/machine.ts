import { statSync } from 'node:fs';
import { PRESETS } from '../machine/presets.ts';
import type { Profile } from '../machine/profile.ts';
import { ProfileError, readProfile } from '../machine/read-profile.ts';
import { Refusal } from './errors.ts';
import { readText } from './files.ts';

/** What `--machine` names: a JSON file, else a preset, else a stored profile. */
export async function loadMachine(machine: string, data?: string): Promise<{ text: string; profile: Profile }> {
  const text = await findProfileText(machine, data);
  try {
    return { text, profile: readProfile(text) };
  } catch (error) {
    if (!(error instanceof ProfileError)) throw error;
    throw new Refusal(error.problems.map((problem) => `${machine}: ${problem}`).join('\n'));
  }
}

async function findProfileText(machine: string, data: string | undefined): Promise<string> {
  if (/\.json$/i.test(machine) || isFile(machine)) return readText(machine);
  // SQLite is slow to load, and most runs never need it.
  const text = PRESETS.get(machine) ?? (await import('../store/stored-profile.ts')).findStoredProfile(data, machine);
  if (text !== undefined) return text;
  const presets = [...PRESETS.keys()].join(', ');
  throw new Refusal(`${machine}: no file, preset or stored profile has this name; the presets are ${presets}`);
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}
