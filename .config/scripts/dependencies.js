import { statSync, utimesSync } from 'node:fs';
import { fail, inRoot, succeeds } from './steps.js';

/** npm writes this when an install has succeeded. */
const INSTALL_RECORD = inRoot('node_modules', '.package-lock.json');

export function installIfStale() {
  const installed = statSync(INSTALL_RECORD, { throwIfNoEntry: false });
  if (installed && installed.mtimeMs >= statSync(inRoot('package-lock.json')).mtimeMs) return;

  const { npm_node_execpath: node, npm_execpath: npm } = process.env;
  if (!node || !npm) fail('Run this through npm: "npm start" or "npm test".');
  console.error('Installing dependencies, which can take a few minutes...');
  // `npm ci` empties node_modules, which holds the Node that runs this script, and perhaps a running service.
  const command = installed ? ['install', '--no-save'] : ['ci'];
  // On Node 20 npm would warn about the engine of every tool, though they all run under the bundled Node.
  if (!succeeds(node, [npm, ...command, '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'])) {
    fail('The dependencies could not be installed. Mend what npm reports above, and try again.');
  }
  const now = new Date();
  utimesSync(INSTALL_RECORD, now, now);
}
