// The latest checkpoint of the run under way. It is kept apart from the database, whose writes hold up the main thread,
// and with it Feed hold and Stop, until the disk has answered. These wait in Node's thread pool.
//
// Invariant: two files are written in turn, and one is touched only while the other holds a whole entry on the disk.
// So whenever the power fails, the latest entry whose write has ended can be read.
import { constants, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '../control/errors.ts';
import type { WorkState } from '../control/work-state.ts';
import type { Checkpoint } from '../jobs/checkpoint.ts';
import type { Profile } from '../machine/profile.ts';
import { flushFolder } from './flush.ts';
import { sha256Of } from './sha256.ts';

export const JOURNAL_FILES = ['run-a.journal', 'run-b.journal'];

export interface JournalEntry {
  readonly runId: number;
  /** A restored store may give the same id to another run. */
  readonly startedAt: string;
  readonly checkpoint: Checkpoint;
  /** What a program can change, which the database may not have yet. */
  readonly machine: Pick<Profile, 'name' | 'tools'>;
  readonly workState: Pick<WorkState, 'offsets' | 'rotations' | 'tool' | 'changedTools'>;
}

/** The entries that are whole. */
export function readJournal(folder: string): JournalEntry[] {
  return JOURNAL_FILES.flatMap((name) => {
    try {
      const [sha256, json = ''] = readFileSync(join(folder, name), 'utf8').split('\n');
      return sha256 === sha256Of(json) ? (JSON.parse(json) as JournalEntry) : [];
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      throw error;
    }
  });
}

export class RunJournal {
  readonly #folder: string;
  #written = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Resolves once the entry is on the disk. */
  write(entry: JournalEntry): Promise<void> {
    const write = this.#lastWrite.then(() => this.#write(entry));
    this.#lastWrite = Promise.allSettled([write]);
    return write;
  }

  async #write(entry: JournalEntry): Promise<void> {
    const json = JSON.stringify(entry);
    const name = JOURNAL_FILES[this.#written % JOURNAL_FILES.length];
    // Written over in place, which still works on most disks once they are full. What is left beyond the end is not read.
    const file = await open(join(this.#folder, name), constants.O_WRONLY | constants.O_CREAT, 0o600);
    try {
      await file.writeFile(`${sha256Of(json)}\n${json}\n`);
      await file.datasync();
    } finally {
      await file.close();
    }
    if (this.#written < JOURNAL_FILES.length) await flushFolder(this.#folder);
    this.#written++;
  }
}
