// npm test [-- VITEST ARGUMENTS]
import { delimiter, dirname } from 'node:path';
import { handOver } from '../../core/cli/bundled-node.js';
import { buildBridge, testBridge } from './bridge.js';
import { buildIfStale } from './bundles.js';
import { ensureChromium } from './chromium.js';
import { installIfStale } from './dependencies.js';
import { bundledNode, inRoot } from './steps.js';
import { ensureDriveTools } from './system-packages.js';

installIfStale();
buildIfStale();
buildBridge();
testBridge();
process.env.CHROMIUM = await ensureChromium();
ensureDriveTools();
process.env.PATH = dirname(bundledNode()) + delimiter + process.env.PATH;
const vitest = [inRoot('node_modules/vitest/vitest.mjs'), 'run', '-c', inRoot('.config/vitest.config.js')];
handOver(bundledNode(), [...vitest, ...process.argv.slice(2)]);
