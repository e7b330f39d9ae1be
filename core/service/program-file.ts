import { readFileSync, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { codeOf, messageOf } from '../control/errors.ts';
import { digestOf, type WatchedFile } from '../jobs/file-watch.ts';
import { MAX_PROGRAM_BYTES, type Command } from './protocol/messages.ts';

/** The command that opens the file at this path. */
export function readProgramFile(path: string): Command {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MAX_PROGRAM_BYTES) throw new Error(`it is larger than ${MAX_PROGRAM_BYTES / 2 ** 20} MB`);
    return { type: 'openFile', name: basename(path), base64: readFileSync(path, 'base64'), path: resolve(path) };
  } catch (cause) {
    const why = codeOf(cause) === 'ENOENT' ? 'there is no such file' : messageOf(cause);
    throw new Error(`Cannot open ${path}: ${why}.`, { cause });
  }
}

/** Nothing here waits on the calling thread, since a network drive can hang. */
export function fileAt(path: string): WatchedFile<Uint8Array<ArrayBuffer>> {
  return {
    async stamp() {
      const stats = await stat(path);
      const isProgram = stats.isFile() && stats.size > 0 && stats.size <= MAX_PROGRAM_BYTES;
      return isProgram ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : undefined;
    },
    read: () => readFile(path),
    identify: digestOf,
  };
}
