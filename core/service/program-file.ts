import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { messageOf } from '../control/message-of.ts';
import { codeOf } from './errors.ts';
import { MAX_PROGRAM_BYTES, type Command } from './protocol/messages.ts';

/** The command that opens the file at this path. */
export function readProgramFile(path: string): Command {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MAX_PROGRAM_BYTES) throw new Error(`it is larger than ${MAX_PROGRAM_BYTES / 2 ** 20} MB`);
    return { type: 'openFile', name: basename(path), base64: readFileSync(path, 'base64') };
  } catch (cause) {
    const why = codeOf(cause) === 'ENOENT' ? 'there is no such file' : messageOf(cause);
    throw new Error(`Cannot open ${path}: ${why}.`, { cause });
  }
}
