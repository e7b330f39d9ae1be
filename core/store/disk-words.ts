import { statfsSync } from 'node:fs';
import { codeOf, messageOf } from '../control/errors.ts';

/** With less than this left, a write that SQLite only calls an I/O error has failed for want of room. */
const FULL_BYTES = 64 * 1024;

export function freeBytesIn(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

export function isCorruption(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(String(codeOf(error)));
}

/** Why the data folder could not be written, and what to do, in whole sentences. */
export function describeDiskFault(error: unknown, folder: string): string {
  const code = String(codeOf(error));
  const isUnexplained = /^SQLITE_(IOERR|CANTOPEN)/.test(code);
  if (/^(ENOSPC|EDQUOT|SQLITE_FULL)/.test(code) || (isUnexplained && isFull(folder))) {
    return `The disk that holds ${folder} is full. Make room on it.`;
  }
  if (/^(EROFS|EACCES|EPERM|SQLITE_READONLY)/.test(code)) {
    return `The data folder ${folder} is read-only. Check its disk and its permissions.`;
  }
  if (isCorruption(error)) return 'The store is damaged. Start Fairpath again, which will offer a backup.';
  return `The cause: ${messageOf(error).replace(/\.$/, '')}. Check the disk that holds ${folder}.`;
}

function isFull(folder: string): boolean {
  try {
    return freeBytesIn(folder) < FULL_BYTES;
  } catch {
    // The first error is the one to report.
    return false;
  }
}
