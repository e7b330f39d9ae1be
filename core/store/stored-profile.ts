import { join } from 'node:path';
import { DATABASE_FILE, resolveDataFolder } from './data-folder.ts';
import { readDatabase } from './database.ts';
import { Profiles } from './profiles.ts';

/** A stored profile's JSON text. Changes and creates nothing, and works while a service runs. */
export function findStoredProfile(dataDir: string | undefined, name: string): string | undefined {
  return readDatabase(join(resolveDataFolder(dataDir), DATABASE_FILE), (database) => new Profiles(database).find(name));
}
