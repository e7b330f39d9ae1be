// How a second start finds the running service: its URL, token included, in a file that only its user can read.
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../control/errors.ts';

const addressFile = (folder: string): string => join(folder, 'service.url');

export function writeAddress(folder: string, url: string): void {
  const draft = `${addressFile(folder)}.new`;
  // A mode applies only to a file that is created.
  rmSync(draft, { force: true });
  writeFileSync(draft, url, { mode: 0o600, flag: 'wx' });
  renameSync(draft, addressFile(folder));
}

export function readAddress(folder: string): string | undefined {
  try {
    return readFileSync(addressFile(folder), 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function removeAddress(folder: string): void {
  rmSync(addressFile(folder), { force: true });
}
