import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { pino, type Logger } from 'pino';
import { messageOf } from '../control/message-of.ts';

export const LOG_FILE = 'service.log';

export interface Log {
  readonly logger: Logger;
  close(): void;
}

/** Lines are written at once, so the last ones before a crash are there. A full disk loses lines, never the service. */
export function openLog(folder: string): Log {
  let descriptor: number | undefined = openSync(join(folder, LOG_FILE), 'a', 0o600);
  let failing = false;

  function write(line: string): void {
    if (descriptor === undefined) return;
    try {
      writeSync(descriptor, line);
      failing = false;
    } catch (error) {
      if (!failing) console.error(`The log cannot be written: ${messageOf(error)}`);
      failing = true;
    }
  }

  return {
    logger: pino({ base: { pid: process.pid }, timestamp: pino.stdTimeFunctions.isoTime }, { write }),
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
