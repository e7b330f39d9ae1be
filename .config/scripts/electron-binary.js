import { existsSync, writeFileSync } from 'node:fs';
import { bundledNode, inRoot, succeeds } from './steps.js';

const DOWNLOAD_TIMEOUT_MS = 180_000;

/** The npm package comes without its binary. Tries for it once: the record of the attempt goes with the package. */
export function fetchElectronOnce() {
  const inPackage = (file) => inRoot('node_modules/electron', file);
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasDisplay || existsSync(inPackage('path.txt')) || existsSync(inPackage('.download-failed'))) return;

  console.error('Downloading Electron, for three minutes at most...');
  if (succeeds(bundledNode(), [inPackage('install.js')], { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS })) return;
  writeFileSync(inPackage('.download-failed'), '');
  console.error('Electron could not be downloaded. To try again and see why, run "npx --no install-electron".');
}
