import { accessSync, constants, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { codeOf, messageOf } from '../control/errors.ts';

export interface Lock {
  release(): void;
}

/** SQLite says only that it cannot open the file. */
function whyNotLocked(error: unknown, folder: string): string {
  try {
    accessSync(folder, constants.W_OK);
  } catch (denial) {
    if (codeOf(denial) === 'EROFS' || codeOf(denial) === 'EACCES') return 'it is read-only';
  }
  return messageOf(error);
}

/**
 * Takes the data folder for this service; undefined while another has it.
 *
 * The lock is an open write transaction on an empty SQLite file. That is the operating system's own file lock, on every
 * platform: only one process can win it, and it goes with that process however it ends. The file is never deleted.
 */
export function lockDataFolder(folder: string): Lock | undefined {
  let database: Database | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const held = (database = new Sqlite(join(folder, 'service.lock'), { timeout: 0 }));
    held.pragma('journal_mode = MEMORY');
    held.exec('BEGIN IMMEDIATE');
    // A file that cannot be written opens read-only, and then only a write shows that nothing is locked.
    held.pragma('user_version = 1');
    return { release: () => held.close() };
  } catch (cause) {
    database?.close();
    if (codeOf(cause) === 'SQLITE_BUSY') return undefined;
    throw new Error(
      `Cannot write to the data folder ${folder} (${whyNotLocked(cause, folder)}). Choose another with --data.`,
      {
        cause,
      },
    );
  }
}
