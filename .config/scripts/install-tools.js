// The system's programs that npm test would install. .ci/run gets them while npm is still installing.
import { installSystemChromium } from './chromium.js';
import { ensureDriveTools } from './system-packages.js';

if (!process.env.CHROMIUM) installSystemChromium();
ensureDriveTools();
