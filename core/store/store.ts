import { rmSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { makeBackup, type Backup } from './backups.ts';
import { setAsideIfDamaged, type Damage } from './damage.ts';
import { DATABASE_FILE } from './data-folder.ts';
import { cannotOpen, openDatabase, readDatabase, versionOf } from './database.ts';
import { putInPlace } from './flush.ts';
import { MIGRATIONS } from './migrations.ts';
import { Operator } from './operator.ts';
import { Profiles } from './profiles.ts';
import { Programs } from './programs.ts';
import { readJournal, type JournalEntry } from './run-journal.ts';
import { Runs } from './runs.ts';

/** Take its tables afresh at each use: a restore puts another database behind them. */
export interface Store {
  readonly folder: string;
  /** Set if the database stands in for one that was damaged. */
  readonly damage: Damage | undefined;
  readonly operator: Operator;
  readonly profiles: Profiles;
  readonly programs: Programs;
  readonly runs: Runs;
  /** All of the writes, or none. */
  atomically(write: () => void): void;
  /** Of the rows written since the database was opened. */
  countChanges(): number;
  /** Puts a copy of the backup in the database's place. */
  restore(backup: Backup): Promise<void>;
  close(): void;
}

/** Only for the holder of the data folder's lock: it takes any run still marked as running to have been interrupted. */
export function openStore(folder: string): Store {
  const file = join(folder, DATABASE_FILE);
  let database: Database;
  let damage: Damage | undefined;
  const store: Store = {
    folder,
    get damage() {
      return damage;
    },
    get operator() {
      return new Operator(database);
    },
    get profiles() {
      return new Profiles(database);
    },
    get programs() {
      return new Programs(database);
    },
    get runs() {
      return new Runs(database);
    },
    atomically: (write) => database.transaction(write)(),
    countChanges: () => database.prepare<[], number>('SELECT total_changes()').pluck().get() ?? 0,
    async restore(backup) {
      const draft = `${file}.restoring`;
      try {
        await copyFile(backup.file, draft);
        openDatabase(draft).close();
        database.close();
        putInPlace(draft, file);
      } finally {
        if (!database.open) open();
        rmSync(draft, { force: true });
      }
    },
    close: () => database.close(),
  };

  function open(): void {
    database = openDatabase(file);
    try {
      store.atomically(() => closeInterruptedRuns(store, readJournal(folder)));
    } catch (error) {
      database.close();
      throw error;
    }
  }

  try {
    damage = setAsideIfDamaged(folder);
    const isOlder = readDatabase(file, (existing) => versionOf(existing) < MIGRATIONS.length);
    if (isOlder && !damage) makeBackup(folder);
    open();
  } catch (error) {
    throw cannotOpen(file, error);
  }
  return store;
}

/** Takes over from the journal whatever is later than the database's own record. */
function closeInterruptedRuns({ runs, profiles }: Store, entries: readonly JournalEntry[]): void {
  for (const { runId, startedAt, checkpoint, machine, workState } of entries) {
    if (!runs.isOpen(runId, startedAt) || checkpoint.serial <= (runs.checkpointOf(runId)?.serial ?? 0)) continue;
    runs.setCheckpoint(runId, checkpoint);
    profiles.saveWorkState(machine, { ...profiles.workState(machine), ...workState });
  }
  runs.markInterrupted();
}
