// Electron's entry. It only hands the real world to the shell, which is tested without it.
import { join } from 'node:path';
import electron from 'electron';
import { commandService, followService, greetService } from '../core/service/launcher-link.ts';
import { PACKAGE_FOLDER } from '../core/service/locations.ts';
import { readArguments } from './arguments.ts';
import { spawnService, unpacked } from './service-process.ts';
import { runShell } from './shell.ts';

const cliFile = unpacked(join(PACKAGE_FOLDER, 'dist', 'node', 'cli.cjs'));

// Not awaited: Electron becomes ready only after this module has finished.
void runShell(electron, {
  ...readArguments(process.argv.slice(process.defaultApp ? 2 : 1)),
  platform: process.platform,
  icon: unpacked(join(PACKAGE_FOLDER, 'resources', 'icons', 'icon.png')),
  service: {
    startOrFind: (dataFolder) => spawnService(process.execPath, cliFile, dataFolder),
    greet: greetService,
    follow: followService,
    command: commandService,
  },
});
