import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // WebGL on a machine without a graphics card.
  '--enable-unsafe-swiftshader',
];

function findChromium(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executable = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!executable) throw new Error('Chromium was not found. Put `chromium` on PATH, or set CHROMIUM to its full path.');
  return executable;
}

export function launchBrowser(...extraFlags: string[]): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...FLAGS, ...extraFlags] });
}
