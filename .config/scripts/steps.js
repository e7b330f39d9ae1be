// What the set-up scripts share. They run on Node 20 before anything is installed, so they import only Node itself.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findBundledNode } from '../../core/cli/bundled-node.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const inRoot = (...parts) => join(ROOT, ...parts);

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Whether the command succeeded. Its output goes to stderr, so that stdout holds Fairpath's results only. */
export function succeeds(command, args, options = {}) {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

export function bundledNode() {
  return findBundledNode() ?? fail('The bundled Node is missing. Run "npm ci", with install scripts allowed.');
}
