import { closeSync, createReadStream, existsSync, fstatSync, openSync, renameSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pino, type Logger } from 'pino';
import { messageOf } from '../control/errors.ts';

export const LOG_FILE = 'service.log';
/** Newest first. */
export const LOG_FILES = [LOG_FILE, 'service.1.log', 'service.2.log', 'service.3.log', 'service.4.log'];
export const MAX_LOG_BYTES = 2 * 2 ** 20;

const CONCEALED = '[token]';

/**
 * Lines are written at once, so the last ones before a crash are there: a stream would hold them back. A full disk or a
 * read-only folder loses lines, never the service, and each line tries again.
 */
export class Log {
  readonly logger: Logger;
  /** Why the last line was not written. */
  failure: string | undefined;
  readonly #folder: string;
  #descriptor: number | undefined;
  #bytes = 0;
  #rotatesAt = MAX_LOG_BYTES;
  #isLineBroken = false;
  #isClosed = false;
  #token: string | undefined;

  constructor(folder: string) {
    this.#folder = folder;
    this.logger = pino(
      { base: { pid: process.pid }, timestamp: pino.stdTimeFunctions.isoTime },
      { write: (line) => this.#write(line) },
    );
  }

  /** Nothing logs it on purpose, but an error may quote the URL, and an operator may paste it into a field. */
  conceal(token: string): void {
    this.#token = token;
  }

  withoutToken(words: string): string {
    return this.#token === undefined ? words : words.replaceAll(this.#token, CONCEALED);
  }

  /** The names of the files that there are. */
  files(): string[] {
    return LOG_FILES.filter((name) => existsSync(join(this.#folder, name)));
  }

  /** Only the end of one that has grown too long. */
  async read(name: string): Promise<string> {
    const file = join(this.#folder, name);
    const { size } = statSync(file);
    return size === 0 ? '' : text(createReadStream(file, { start: Math.max(0, size - MAX_LOG_BYTES), end: size - 1 }));
  }

  close(): void {
    this.#isClosed = true;
    this.#closeFile();
  }

  #write(line: string): void {
    if (this.#isClosed) return;
    const bytes = Buffer.from(`${this.#isLineBroken ? '\n' : ''}${this.withoutToken(line)}`);
    try {
      this.#open();
      if (this.#bytes + bytes.length > this.#rotatesAt) this.#rotate();
      const written = writeSync(this.#open(), bytes);
      this.#bytes += written;
      this.#isLineBroken = written < bytes.length;
      this.failure = undefined;
    } catch (error) {
      if (this.failure === undefined) console.error(`The log cannot be written: ${messageOf(error)}`);
      this.failure = messageOf(error);
    }
  }

  #open(): number {
    if (this.#descriptor === undefined) {
      this.#descriptor = openSync(join(this.#folder, LOG_FILE), 'a', 0o600);
      this.#bytes = fstatSync(this.#descriptor).size;
    }
    return this.#descriptor;
  }

  #closeFile(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  /** Files move up only as far as the first gap, so a rotation that keeps failing halfway pushes out nothing more. */
  #rotate(): void {
    // Windows renames no file that is open.
    this.#closeFile();
    const paths = LOG_FILES.map((name) => join(this.#folder, name));
    const gap = paths.findIndex((path) => !existsSync(path));
    try {
      for (let to = gap < 0 ? paths.length - 1 : gap; to > 0; to--) renameSync(paths[to - 1], paths[to]);
      this.#rotatesAt = MAX_LOG_BYTES;
    } catch (error) {
      console.error(`The log cannot be rotated, so it grows: ${messageOf(error)}`);
      this.#rotatesAt = this.#bytes + MAX_LOG_BYTES;
    }
  }
}
