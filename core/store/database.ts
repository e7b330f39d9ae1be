import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { codeOf, messageOf } from '../control/errors.ts';
import { describeDiskFault } from './disk-words.ts';
import { putInPlace } from './flush.ts';
import { MIGRATIONS } from './migrations.ts';

class OpeningError extends Error {}

export function checkVersion(version: number, migrations: readonly string[]): void {
  if (version <= migrations.length) return;
  throw new Error(
    `It is from a newer Fairpath (store version ${version}; this one reads up to ${migrations.length}) ` +
      'and was left untouched. Update Fairpath, or use another data folder.',
  );
}

export function versionOf(database: Database, migrations = MIGRATIONS): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  checkVersion(version, migrations);
  return version;
}

export function cannotOpen(file: string, cause: unknown): Error {
  if (cause instanceof OpeningError) return cause;
  const isOfDisk = /^(E[A-Z]+$|SQLITE_(FULL|IOERR|CANTOPEN|READONLY))/.test(String(codeOf(cause)));
  const words = isOfDisk ? describeDiskFault(cause, dirname(file)) : messageOf(cause);
  return new OpeningError(`Cannot open ${file}. ${words}`, { cause });
}

/** Reads a database without changing it or leaving files beside it. */
export function lookInto<T>(file: string, read: (database: Database) => T): T {
  // On closing, a writable connection would fold an existing WAL in; a read-only one would leave a new WAL behind.
  const database = new Sqlite(file, { fileMustExist: true, readonly: existsSync(`${file}-wal`) });
  try {
    database.pragma('query_only = ON');
    return read(database);
  } finally {
    database.close();
  }
}

/** The same, for one of this version or an older one. Undefined where there is none yet. */
export function readDatabase<T>(file: string, read: (database: Database) => T, migrations = MIGRATIONS): T | undefined {
  if (!existsSync(file)) return undefined;
  try {
    return lookInto(file, (database) => (versionOf(database, migrations) === 0 ? undefined : read(database)));
  } catch (error) {
    throw cannotOpen(file, error);
  }
}

/** A store is never an empty file, even for an instant, so one that is empty has been damaged. */
function create(file: string, migrations: readonly string[]): void {
  const draft = `${file}.new`;
  rmSync(draft, { force: true });
  const database = new Sqlite(draft);
  try {
    // A draft that is left unfinished is thrown away, so it needs neither a journal on the disk nor flushes on the way.
    database.pragma('journal_mode = MEMORY');
    database.pragma('synchronous = OFF');
    migrate(database, 0, migrations);
    database.pragma('journal_mode = WAL');
  } finally {
    database.close();
  }
  putInPlace(draft, file);
}

/** Opens or creates a database, at the latest version. Whatever a write has returned from survives a power cut. */
export function openDatabase(file: string, migrations = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    if (!existsSync(file)) create(file, migrations);
    const version = lookInto(file, (existing) => versionOf(existing, migrations));
    database = new Sqlite(file);
    if (database.pragma('journal_mode = WAL', { simple: true }) !== 'wal') {
      throw new Error('Its disk cannot hold a write-ahead log. Use a data folder on a local disk.');
    }
    database.pragma('synchronous = FULL');
    database.pragma('fullfsync = ON'); // Without it, macOS does not flush the disk's cache.
    database.pragma('foreign_keys = ON');
    migrate(database, version, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw cannotOpen(file, error);
  }
}

function migrate(database: Database, from: number, migrations: readonly string[]): void {
  for (let version = from; version < migrations.length; version++) {
    database.transaction(() => {
      database.exec(migrations[version]);
      database.pragma(`user_version = ${version + 1}`);
    })();
  }
}
