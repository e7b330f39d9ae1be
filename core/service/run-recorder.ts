import type { JobResult, MachineStatus } from '../control/status.ts';
import type { StartState } from '../gcode/start.ts';
import { checkpointOf, type Checkpoint, type RunState } from '../jobs/checkpoint.ts';
import type { Profile } from '../machine/profile.ts';
import type { JournalEntry } from '../store/run-journal.ts';
import type { Store } from '../store/store.ts';

/** Leaves the disk as long again for its flush, within the second that a power cut may cost. */
const CHECKPOINT_SECONDS = 0.5;
const STALLED_SECONDS = 3;

export interface RunOrder {
  readonly programId: number;
  readonly profile: Profile;
  readonly start: StartState;
}

export interface JournalLink {
  write(entry: JournalEntry): Promise<void>;
  /** With undefined for a write that has not ended. Called once, until a write has succeeded again. */
  onFailure(error: unknown): void;
}

/** One run: its row in the store, and its checkpoints. At most one is on its way to the disk, and none waits in line. */
export class RunRecorder {
  /** Undefined until its row is stored. */
  id: number | undefined;
  readonly #order: RunOrder;
  readonly #store: Store;
  readonly #journal: JournalLink;
  readonly #startedAt = new Date();
  #start: StartState;
  #state: RunState | undefined;
  #serial = 0;
  /** These two are in the job's own seconds. */
  #dueAt = 0;
  #writingSince: number | undefined;
  #isFailing = false;

  constructor(order: RunOrder, store: Store, journal: JournalLink) {
    this.#order = order;
    this.#store = store;
    this.#journal = journal;
    this.#start = order.start;
  }

  /** The program is running, and not the operator, whose changes are confirmed one by one. */
  get isInProgram(): boolean {
    return this.id !== undefined && this.#state !== undefined && this.#state.job.toolChange === undefined;
  }

  storeBeginning(): number {
    const { programId, profile, start } = this.#order;
    return (this.id ??= this.#store.runs.begin({
      programId,
      profileName: profile.name,
      start,
      startedAt: this.#startedAt,
    }));
  }

  /** Takes the job's start with one more result of a probe or a tool change. */
  noteReading(start: StartState): void {
    this.#start = start;
    this.hurry();
  }

  observe(status: MachineStatus): void {
    const { job } = status;
    if (!job) return;
    // After a crash, whether a tap is in its hole decides how the tool is freed.
    if (job.lock === 'tapping' && this.#state?.job.lock !== 'tapping') this.hurry();
    this.#state = { profile: this.#order.profile, start: this.#start, status, job };
    if (this.#writingSince === undefined && job.elapsed >= this.#dueAt) void this.#journalise(this.#state);
    else if (job.elapsed - (this.#writingSince ?? Infinity) > STALLED_SECONDS) this.#fail(undefined);
  }

  /** The next status is journalled, however recent the last checkpoint is. */
  hurry(): void {
    this.#dueAt = 0;
  }

  storeCheckpoint(): void {
    if (this.id !== undefined && this.#state) this.#store.runs.setCheckpoint(this.id, this.#checkpointOf(this.#state));
  }

  storeEnd(result: JobResult): void {
    const id = this.storeBeginning();
    const last = this.#state && this.#checkpointOf({ ...this.#state, start: this.#start });
    this.#store.atomically(() => {
      if (last && result.outcome !== 'finished')
        this.#store.runs.setCheckpoint(id, { ...last, line: result.line, pass: result.pass });
      this.#store.runs.end(id, result);
    });
  }

  #checkpointOf(state: RunState): Checkpoint {
    return checkpointOf(state, ++this.#serial);
  }

  async #journalise(state: RunState): Promise<void> {
    if (this.id === undefined) return;
    const { name, tools } = state.profile;
    const { offsets, rotations, tool, changedTools } = state.status;
    this.#writingSince = state.job.elapsed;
    this.#dueAt = state.job.elapsed + CHECKPOINT_SECONDS;
    try {
      await this.#journal.write({
        runId: this.id,
        startedAt: this.#startedAt.toISOString(),
        checkpoint: this.#checkpointOf(state),
        machine: { name, tools },
        workState: { offsets, rotations, tool, changedTools },
      });
      this.#isFailing = false;
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#writingSince = undefined;
    }
  }

  #fail(error: unknown): void {
    if (!this.#isFailing) this.#journal.onFailure(error);
    this.#isFailing = true;
  }
}
