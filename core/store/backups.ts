// Whole copies of the database, each named by its time. A file gets such a name only once it is checked and on the disk.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { DATABASE_FILE, stampOf } from './data-folder.ts';
import { freeBytesIn } from './disk-words.ts';
import { putInPlace } from './flush.ts';
import { damageOf } from './soundness.ts';

const BACKUP_FOLDER = 'backups';
export const KEPT_BACKUPS = 5;
/** A backup must not take the room that the store itself needs. */
const SPARE_BYTES = 2 ** 20;
const NAME = /^(\d+)-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\dZ)\.sqlite$/;

export interface Backup {
  readonly file: string;
  /** They are ordered by this, since a computer's clock may be set back. */
  readonly number: number;
  /** ISO 8601, UTC. */
  readonly madeAt: string;
}

/** Newest first. */
export function listBackups(dataFolder: string): Backup[] {
  const folder = join(dataFolder, BACKUP_FOLDER);
  const backups = (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    const [, number, ...time] = NAME.exec(name) ?? [];
    return number ? { file: join(folder, name), number: Number(number), madeAt: time.join(':') } : [];
  });
  return backups.sort((a, b) => b.number - a.number);
}

/** Passes over one that is damaged, cannot be read, or is from a newer version. */
export function newestSoundBackup(dataFolder: string): Backup | undefined {
  return listBackups(dataFolder).find(({ file }) => {
    try {
      return damageOf(file) === undefined;
    } catch {
      return false;
    }
  });
}

/** Holds up its thread for as long as the copy takes. The store may be written meanwhile. */
export function makeBackup(dataFolder: string, now = new Date()): void {
  const folder = join(dataFolder, BACKUP_FOLDER);
  const draft = join(folder, 'draft');
  const removeDraft = (): void => ['', '-journal'].forEach((end) => rmSync(draft + end, { force: true }));
  mkdirSync(folder, { recursive: true });
  removeDraft();
  const file = join(dataFolder, DATABASE_FILE);
  if (freeBytesIn(folder) < statSync(file).size + SPARE_BYTES) {
    throw Object.assign(new Error('There is no room for a backup.'), { code: 'ENOSPC' });
  }
  const older = listBackups(dataFolder);
  const source = new Sqlite(file, { readonly: true });
  try {
    source.prepare('VACUUM INTO ?').run(draft);
    const damage = damageOf(draft);
    if (damage !== undefined) throw Object.assign(new Error(damage), { code: 'SQLITE_CORRUPT' });
    putInPlace(draft, join(folder, `${(older.at(0)?.number ?? 0) + 1}-${stampOf(now)}.sqlite`));
  } finally {
    source.close();
    removeDraft();
  }
  for (const backup of older.slice(KEPT_BACKUPS - 1)) rmSync(backup.file);
}
