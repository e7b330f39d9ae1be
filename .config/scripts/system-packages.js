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
  succeeds(
    'apt-get',
    ['install', '-y', '-qq', '-o', 'DPkg::Lock::Timeout=600', '--no-install-recommends', ...packages],
    { env },
  );
}

/** Each program's package. They make the ptys and network namespaces in which the drives are tested, and decode frames. */
const DRIVE_TOOLS = { socat: 'socat', ip: 'iproute2', unshare: 'util-linux', setpriv: 'util-linux', tshark: 'tshark' };

export function ensureDriveTools() {
  const isThere = (program) => findOnPath([program]) ?? ['/usr/sbin', '/sbin'].some((at) => isFile(join(at, program)));
  const missing = () => [
    ...new Set(Object.entries(DRIVE_TOOLS).flatMap(([tool, from]) => (isThere(tool) ? [] : from))),
  ];
  if (missing().length > 0) installWithApt(...missing());
  if (missing().length > 0) {
    fail(`The tests need ${missing().join(', ')}, which could not be installed. Install that, and try again.`);
  }
}
