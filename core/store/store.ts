import { join } from 'node:path';
import { DATABASE_FILE } from './data-folder.ts';
import { openDatabase } from './database.ts';
import { Operator } from './operator.ts';
import { Profiles } from './profiles.ts';
import { Programs } from './programs.ts';
import { Runs } from './runs.ts';

export interface Store {
  readonly operator: Operator;
  readonly profiles: Profiles;
  readonly programs: Programs;
  readonly runs: Runs;
  close(): void;
}

/** Only for the holder of the data folder's lock: it takes any run still marked as running to have been interrupted. */
export function openStore(dataFolder: string): Store {
  const database = openDatabase(join(dataFolder, DATABASE_FILE));
  const runs = new Runs(database);
  try {
    runs.markInterrupted();
  } catch (error) {
    database.close();
    throw error;
  }
  return {
    operator: new Operator(database),
    profiles: new Profiles(database),
    programs: new Programs(database),
    runs,
    close: () => database.close(),
  };
}
