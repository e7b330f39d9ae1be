import { existsSync, statSync, utimesSync } from 'node:fs';
import { fail, inRoot, succeeds } from './steps.js';

/** npm writes this when an install has succeeded. */
const INSTALL_RECORD = inRoot('node_modules', '.package-lock.json');
/** npm passes its own settings on to scripts, and these would send the install elsewhere. */
const HERE = ['--global=false', '--location=project', '--prefix', inRoot()];

function install(...command) {
  const { npm_node_execpath: node, npm_execpath: npm } = process.env;
  if (!node || !npm) fail('Run this through npm: "npm start" or "npm test".');
  console.error('Installing dependencies, which can take a few minutes...');
  // On Node 20 npm would warn about the engine of every tool, though they all run under the bundled Node.
  const options = [...HERE, '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  if (!succeeds(node, [npm, ...command, ...options])) {
    fail('The dependencies could not be installed. Mend what npm reports above, and try again.');
  }
  const now = new Date();
  utimesSync(INSTALL_RECORD, now, now);
}

export function installIfStale() {
  const installed = statSync(INSTALL_RECORD, { throwIfNoEntry: false });
  if (installed && installed.mtimeMs >= statSync(inRoot('package-lock.json')).mtimeMs) return;
  // `npm ci` empties node_modules, which holds the Node that runs this script, and perhaps a running service.
  if (installed) install('install', '--no-save');
  else install('ci');
}

/** A global install from a git URL, and a pack of a new clone, ask for a build without having installed its tools. */
export function installIfMissing() {
  if (!existsSync(inRoot('node_modules'))) install('ci');
}
