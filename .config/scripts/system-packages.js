// Programs that the tests need from the system.
import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fail, succeeds } from './steps.js';

export const isFile = (path) => statSync(path, { throwIfNoEntry: false })?.isFile() === true;

export function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isFile);
}

let isUpdated = false;

/** Does nothing without root or apt-get. */
export function installWithApt(...packages) {
  if (process.getuid?.() !== 0 || !findOnPath(['apt-get'])) return;
  console.error(`Installing ${packages[0]} with apt-get...`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the update, yet the install may still succeed.
  if (!isUpdated) succeeds('apt-get', ['update', '-qq'], { env });
  isUpdated = true;
  succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], { env });
}

/** It makes the ptys through which the drives are tested. */
export function ensureSocat() {
  if (!findOnPath(['socat'])) installWithApt('socat');
  if (!findOnPath(['socat'])) fail('The tests need socat, and it could not be installed. Install it, and try again.');
}
