import { existsSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { MIGRATIONS } from './migrations.ts';

function versionOf(database: Database, migrations: readonly string[]): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  if (version > migrations.length) {
    throw new Error(
      `It is from a newer Fairpath (store version ${version}; this one reads up to ${migrations.length}) ` +
        'and was left untouched. Update Fairpath, or use another data folder.',
    );
  }
  return version;
}

function explain(file: string, cause: unknown): Error {
  return new Error(`Cannot open ${file}. ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
}

/** Looks into a database without changing it or leaving files beside it. Undefined where there is none yet. */
export function readDatabase<T>(file: string, read: (database: Database) => T, migrations = MIGRATIONS): T | undefined {
  if (!existsSync(file)) return undefined;
  let database: Database | undefined;
  try {
    // On closing, a writable connection would fold an existing WAL in; a read-only one would leave a new WAL behind.
    database = new Sqlite(file, { fileMustExist: true, readonly: existsSync(`${file}-wal`) });
    database.pragma('query_only = ON');
    return versionOf(database, migrations) === 0 ? undefined : read(database);
  } catch (error) {
    throw explain(file, error);
  } finally {
    database?.close();
  }
}

/** Opens or creates a database, at the latest version. Whatever a write has returned from survives a power cut. */
export function openDatabase(file: string, migrations = MIGRATIONS): Database {
  const version = readDatabase(file, (existing) => versionOf(existing, migrations), migrations) ?? 0;
  let database: Database | undefined;
  try {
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
    throw explain(file, error);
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
