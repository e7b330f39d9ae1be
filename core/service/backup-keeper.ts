import type { Clock } from '../control/clock.ts';
import { messageOf } from '../control/errors.ts';
import type { MachineStatus } from '../control/status.ts';
import { makeBackup } from '../store/backups.ts';
import { describeDiskFault } from '../store/disk-words.ts';
import type { Store } from '../store/store.ts';
import { startWorker } from './locations.ts';
import { isAtRest, isUnderWay } from './protocol/states.ts';

export const QUIET_SECONDS = 5;
export const MIN_GAP_SECONDS = 60;
/** A large store is copied less often, so that the disk spends no more than this share of its time on it. */
const MAX_BUSY_SHARE = 0.01;

export interface BackupOptions {
  readonly store: Store;
  readonly clock: Clock;
  /** False for a store that stands in for a damaged one, whose backups must not be pushed out. */
  isWanted(): boolean;
  reportProblem(message: string): void;
}

/** Backs the store up when it has changed and the machine has been left alone. A worker does it, so nothing waits. */
export class BackupKeeper {
  readonly #options: BackupOptions;
  #dueAt: number;
  #copiedChanges = 0;
  #copying: Promise<void> | undefined;
  #isFailing = false;

  constructor(options: BackupOptions) {
    this.#options = options;
    this.#dueAt = options.clock.now() + QUIET_SECONDS;
  }

  /** Resolves once no backup is being made. */
  get settled(): Promise<void> {
    return this.#copying ?? Promise.resolve();
  }

  observe(status: MachineStatus): void {
    const now = this.#options.clock.now();
    if (!isAtRest(status.state) || isUnderWay(status)) this.#dueAt = Math.max(this.#dueAt, now + QUIET_SECONDS);
    if (this.#copying || now < this.#dueAt) return;
    this.#dueAt = now + QUIET_SECONDS;
    if (this.#isNeeded) this.#copying = this.#copy().finally(() => (this.#copying = undefined));
  }

  /** Call with the machine at rest for good. Makes a last backup if one is needed. */
  async end(): Promise<void> {
    const { store } = this.#options;
    this.#dueAt = Infinity;
    await this.settled;
    if (!this.#isNeeded) return;
    try {
      this.#copiedChanges = store.countChanges();
      makeBackup(store.folder);
    } catch (error) {
      this.#report(describeDiskFault(error, store.folder));
    }
  }

  get #isNeeded(): boolean {
    return this.#options.isWanted() && this.#options.store.countChanges() !== this.#copiedChanges;
  }

  async #copy(): Promise<void> {
    const { store, clock } = this.#options;
    const [changes, began] = [store.countChanges(), clock.now()];
    const failure = await backUpInWorker(store.folder).catch((error: unknown) => `${messageOf(error)}.`);
    const gap = Math.max(MIN_GAP_SECONDS, (clock.now() - began) / MAX_BUSY_SHARE);
    this.#dueAt = Math.max(this.#dueAt, clock.now() + gap);
    if (failure !== undefined) return this.#report(failure);
    this.#copiedChanges = changes;
    this.#isFailing = false;
  }

  #report(failure: string): void {
    if (!this.#isFailing) this.#options.reportProblem(`No backup could be made. ${failure}`);
    this.#isFailing = true;
  }
}

/** Resolves to why it failed. */
async function backUpInWorker(dataFolder: string): Promise<string | undefined> {
  const worker = startWorker('backup-worker', dataFolder);
  let failure: string | undefined;
  worker.on('message', (words: string) => (failure = words));
  await new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
  return failure;
}
