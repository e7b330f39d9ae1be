// Judges a database that no connection has open, and changes neither it nor its write-ahead log.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { cannotOpen, checkVersion, lookInto } from './database.ts';
import { isCorruption } from './disk-words.ts';
import { MIGRATIONS } from './migrations.ts';
import { surveyLog, USER_VERSION_OFFSET } from './write-ahead-log.ts';

const SIGNATURE = 'SQLite format 3\0';
const HEADER_BYTES = 100;

/**
 * What is wrong with it, as a clause; undefined if it is sound, or if there is none. Throws for one from a newer version,
 * before SQLite has seen it, and for a fault of the disk, which says nothing about the file.
 */
export function damageOf(file: string): string | undefined {
  if (!existsSync(file)) return existsSync(`${file}-wal`) ? 'only its write-ahead log is left' : undefined;
  try {
    const header = headerOf(file);
    if (header.length === 0) return 'the file is empty';
    if (header.length < HEADER_BYTES || header.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE) {
      return 'the file does not begin as a database does';
    }
    const log = surveyLog(file);
    const version = log.userVersion ?? header.readInt32BE(USER_VERSION_OFFSET);
    checkVersion(version, MIGRATIONS);
    if (log.isDamaged) return 'its latest changes cannot be read';
    return lookInto(file, (database) => {
      if (database.pragma('integrity_check(1)', { simple: true }) !== 'ok') return 'some of its pages are corrupt';
      const hasTables = database.prepare('SELECT 1 FROM sqlite_schema').get() !== undefined;
      return version < 0 || version > 0 !== hasTables ? 'its tables do not match its version' : undefined;
    });
  } catch (error) {
    // SQLite has no code of its own for some faults in a header.
    const isBadHeader = error instanceof Error && error.message === 'unsupported file format';
    if (isCorruption(error) || isBadHeader) return 'it is cut short, or some of its pages are corrupt';
    throw cannotOpen(file, error);
  }
}

function headerOf(file: string): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    return header.subarray(0, readSync(descriptor, header));
  } finally {
    closeSync(descriptor);
  }
}
