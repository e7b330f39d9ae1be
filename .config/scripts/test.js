// npm test [-- VITEST ARGUMENTS]
import { buildBridge, testBridge } from './bridge.js';
import { buildIfStale } from './bundles.js';
import { ensureChromium } from './chromium.js';
import { installIfStale } from './dependencies.js';
import { ensureDriveTools } from './system-packages.js';
import { runVitest } from './vitest.js';

installIfStale();
buildIfStale();
if (process.platform === 'linux') {
  ensureDriveTools();
  buildBridge();
  testBridge();
} else console.error("Left out: the EtherCAT bridge's own tests, since only Linux has the bridge.");
process.env.CHROMIUM = await ensureChromium();
runVitest('vitest.config.js');
