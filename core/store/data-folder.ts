import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

export const DATABASE_FILE = 'fairpath.sqlite';

/** A time as part of a file's name, on any platform: 2026-01-05T08-00-00Z. */
export function stampOf(date: Date): string {
  return date.toISOString().replace(/\.\d+/, '').replaceAll(':', '-');
}

/** Where each platform keeps a user's application data. On Windows it is the local one, as WAL needs a local disk. */
export function defaultDataFolder(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, home: string): string {
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(home, 'AppData', 'Local'), 'Fairpath');
  if (platform === 'darwin') return join(home, 'Library', 'Application Support', 'Fairpath');
  const base = env.XDG_DATA_HOME;
  return join(base !== undefined && isAbsolute(base) ? base : join(home, '.local', 'share'), 'fairpath');
}

export function resolveDataFolder(chosen: string | undefined): string {
  return resolve(chosen ?? defaultDataFolder(process.platform, process.env, homedir()));
}
