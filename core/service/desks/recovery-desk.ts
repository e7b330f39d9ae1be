import { join } from 'node:path';
import { newestSoundBackup, type Backup } from '../../store/backups.ts';
import { forgetDamage } from '../../store/damage.ts';
import { describeDiskFault } from '../../store/disk-words.ts';
import type { Refusal, Workplace } from './workplace.ts';

const UNDECIDED = 'The store was damaged. First restore its backup, or choose to go on without.';
const RESTORING = 'The backup is being restored. Try again in a moment.';

/** What follows a crash or a damaged store. */
export class RecoveryDesk {
  readonly #place: Workplace;
  readonly #takeUpStore: () => Promise<Refusal>;
  readonly #backup: Backup | undefined;
  #bar: Refusal;

  /** `takeUpStore` puts the machine, the program and all else of the restored store into use. */
  constructor(place: Workplace, takeUpStore: () => Promise<Refusal>) {
    const { damage, folder } = place.store;
    this.#place = place;
    this.#takeUpStore = takeUpStore;
    this.#bar = damage && UNDECIDED;
    this.#backup = damage && newestSoundBackup(folder);
  }

  /** Why nothing may move or be saved: the store in use has no offsets or tools, and is about to be replaced. */
  get bar(): Refusal {
    return this.#bar;
  }

  publish(): void {
    const { store, audience } = this.#place;
    if (!store.damage) return;
    const { cause, keptIn } = store.damage;
    const damage = {
      cause,
      keptIn: keptIn === undefined ? null : join(store.folder, keptIn),
      backupMadeAt: this.#backup?.madeAt ?? null,
    };
    audience.publish({ type: 'damage', damage: this.#bar === UNDECIDED ? damage : null });
  }

  async restoreBackup(): Promise<Refusal> {
    const { store, operatorLog, audience } = this.#place;
    if (this.#bar !== UNDECIDED) return this.#bar ?? 'A backup is restored only in place of a damaged store.';
    if (!this.#backup) return 'There is no sound backup.';
    this.#bar = RESTORING;
    try {
      await store.restore(this.#backup);
      forgetDamage(store.folder);
    } catch (error) {
      this.#bar = UNDECIDED;
      return `The backup was not restored. ${describeDiskFault(error, store.folder)}`;
    }
    const refusal = await this.#takeUpStore();
    // The machine that is still in use has none of the restored offsets, and would store its own over them.
    this.#bar = refusal && `The backup is restored, but not in use. Start Fairpath again. ${refusal}`;
    if (this.#bar) audience.reportProblem(this.#bar);
    else
      operatorLog.add('warning', 'Restored a backup. Check the work offsets, the tools and the tool in the spindle.');
    this.publish();
    return this.#bar;
  }

  keepEmptyStore(): Refusal {
    const { store, operatorLog } = this.#place;
    if (this.#bar !== UNDECIDED) return this.#bar;
    forgetDamage(store.folder);
    this.#bar = undefined;
    operatorLog.add('warning', 'Going on with an empty store. Set up the machine, its offsets and its tools again.');
    this.publish();
    return undefined;
  }

  dismissInterruption(runId: number): Refusal {
    const { store, records } = this.#place;
    store.runs.dismiss(runId);
    records.publishJobs();
    return undefined;
  }
}
