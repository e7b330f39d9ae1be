// electron-builder's hooks. It passes over a file that is missing, so a package for Linux could ship without the bridge.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buildBridge } from './bridge.js';
import { buildIfStale } from './bundles.js';

const BRIDGE = join('dist', 'bridge', 'fairpath-ethercat-bridge');
const EXECUTABLE_BY_ALL = 0o111;

export async function beforePack({ electronPlatformName, arch }) {
  buildIfStale();
  if (electronPlatformName !== 'linux') return;
  const { Arch } = await import('electron-builder');
  if (process.platform !== 'linux' || Arch[arch] !== process.arch) {
    throw new Error(`A package for Linux on ${Arch[arch]} holds the EtherCAT bridge, so build it on such a computer.`);
  }
  buildBridge();
}

export function afterPack({ electronPlatformName, appOutDir, packager }) {
  const unpacked = join(packager.getResourcesDir(appOutDir), 'app.asar.unpacked');
  const mode = statSync(join(unpacked, BRIDGE), { throwIfNoEntry: false })?.mode;
  if (electronPlatformName !== 'linux') {
    if (mode !== undefined)
      throw new Error(`The package for ${electronPlatformName} holds ${BRIDGE}, which is for Linux.`);
  } else if (mode === undefined || (mode & EXECUTABLE_BY_ALL) !== EXECUTABLE_BY_ALL) {
    throw new Error(`The package for Linux lacks ${BRIDGE} as an unpacked file that every user may execute.`);
  }
  if (existsSync(join(unpacked, 'resources', 'ethercat-bridge'))) {
    throw new Error(
      "The package holds resources/ethercat-bridge, which is the bridge's source and all that cargo leaves.",
    );
  }
}
