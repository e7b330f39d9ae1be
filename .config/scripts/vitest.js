import { delimiter, dirname } from 'node:path';
import { handOver } from '../../core/cli/bundled-node.js';
import { bundledNode, inRoot } from './steps.js';

/** Hands this process and its arguments over. */
export function runVitest(configFile) {
  process.env.PATH = dirname(bundledNode()) + delimiter + process.env.PATH;
  const vitest = [inRoot('node_modules/vitest/vitest.mjs'), 'run', '-c', inRoot('.config', configFile)];
  handOver(bundledNode(), [...vitest, ...process.argv.slice(2)]);
}
