import { join } from 'node:path';
import { bundledNode, fail, inRoot, succeeds } from './steps.js';
import { findOnPath, installWithApt, isFile } from './system-packages.js';

/** The headless shell comes first, since it starts none of a browser's own pages. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
];
const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/snap/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ...['ProgramFiles', 'ProgramFiles(x86)', 'LOCALAPPDATA']
    .flatMap((name) => process.env[name] ?? [])
    .flatMap((base) => [
      join(base, 'Google/Chrome/Application/chrome.exe'),
      join(base, 'Microsoft/Edge/Application/msedge.exe'),
    ]),
];

const findSystemChromium = () => findOnPath(NAMES) ?? USUAL_PLACES.find(isFile);

/** Needs nothing from node_modules. */
export function installSystemChromium() {
  for (const name of ['chromium-headless-shell', 'chromium']) {
    if (!findSystemChromium()) installWithApt(name, 'fonts-dejavu-core');
  }
}

async function findChromium() {
  const installed = findSystemChromium();
  if (installed) return installed;
  const { chromium } = await import('playwright-core');
  return [chromium.executablePath()].find(isFile);
}

function installWithPlaywright() {
  console.error("Downloading Playwright's Chromium...");
  const args = [inRoot('node_modules/playwright-core/cli.js'), 'install', '--no-shell', 'chromium'];
  succeeds(bundledNode(), args, { timeout: 600_000 });
}

/** The path of a Chromium, installed now if there is none. */
export async function ensureChromium() {
  const chosen = process.env.CHROMIUM;
  if (chosen) {
    if (isFile(chosen)) return chosen;
    return findOnPath([chosen]) ?? fail(`CHROMIUM names ${chosen}, which is not there. Correct or unset it.`);
  }
  let found = await findChromium();
  for (const install of [installSystemChromium, installWithPlaywright]) {
    if (found) break;
    install();
    found = await findChromium();
  }
  return (
    found ??
    fail('The tests need Chromium, and it could not be installed. Install Chromium or Chrome, or set CHROMIUM to one.')
  );
}
