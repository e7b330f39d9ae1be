// An AppImage is mounted read-only and nosuid, so no file in it can hold the capabilities that the bridge needs.
import { chmodSync, copyFileSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Where the bridge lies in an AppImage, a copy in the data folder, kept up to date. Otherwise the bridge itself. */
export function bridgeOutsideAppImage(bridge: string, dataFolder: string, env: NodeJS.ProcessEnv): string {
  // A program that another AppImage has started inherits that one's APPDIR.
  if (!env.APPDIR || !bridge.startsWith(join(env.APPDIR, '/'))) return bridge;
  const copy = join(dataFolder, basename(bridge));
  // A new file would lose the capabilities that the old one was given.
  if (existsSync(copy) && readFileSync(copy).equals(readFileSync(bridge))) return copy;
  copyFileSync(bridge, `${copy}.new`);
  // Whoever may run it may use its capabilities.
  chmodSync(`${copy}.new`, 0o700);
  renameSync(`${copy}.new`, copy);
  return copy;
}
