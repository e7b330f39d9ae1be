import type { Clock } from '../control/clock.ts';
import type { JobResult, MachineStatus } from '../control/status.ts';
import type { WorkState } from '../control/work-state.ts';
import type { Dialect, StartState } from '../gcode/start.ts';
import type { Profile } from '../machine/profile.ts';
import { describeDiskFault } from '../store/disk-words.ts';
import type { SourceFile } from '../store/programs.ts';
import { RunJournal } from '../store/run-journal.ts';
import type { Store } from '../store/store.ts';
import { isAtRest } from './protocol/states.ts';
import { RunRecorder, type RunOrder } from './run-recorder.ts';
import type { Audience } from './server/clients.ts';

const RETRY_SECONDS = 2;

/** Keeps what has happened on the machine. It has happened either way, so a failure to store it is reported, not thrown. */
export class Records {
  readonly #store: Store;
  readonly #audience: Audience;
  readonly #clock: Clock;
  readonly #journal: Pick<RunJournal, 'write'>;
  /** Offsets, tools and runs that the disk has refused, by the profile's name or the run. They are tried again at rest. */
  readonly #owed = new Map<string | RunRecorder, () => void>();
  #retryAt = 0;
  #run: RunRecorder | undefined;
  /** What the running program has changed, which only the journal has until the run ends. */
  #programsChange: { readonly profile: Profile; readonly state: WorkState } | undefined;

  constructor(
    store: Store,
    audience: Audience,
    clock: Clock,
    journal: Pick<RunJournal, 'write'> = new RunJournal(store.folder),
  ) {
    this.#store = store;
    this.#audience = audience;
    this.#clock = clock;
    this.#journal = journal;
  }

  publishJobs(): void {
    const { runs, programs } = this.#store;
    this.#audience.publish({
      type: 'jobs',
      runs: runs.list(),
      runCount: runs.count(),
      programs: programs.list(),
      interruptedRunId: runs.unansweredInterruption(),
    });
  }

  /** In a job, call it after `observe` has had a status with this state. */
  saveWorkState(profile: Profile, state: WorkState): void {
    this.#programsChange = this.#run?.isInProgram ? { profile, state } : undefined;
    // The machine may be moving, so this thread must not wait for the disk.
    if (this.#programsChange) this.#run?.hurry();
    else this.#storeWorkState(profile, state);
  }

  saveDialect(programId: number, dialect: Dialect | null): void {
    this.#attempt("The program's dialect", () => this.#store.programs.setDialect(programId, dialect));
  }

  saveOpenProgram(programId: number | null, file: SourceFile | undefined): void {
    this.#changeJobs('The choice of program', () => this.#store.programs.select(programId, file));
  }

  saveThumbnail(programId: number, pixels: Uint8Array): void {
    this.#changeJobs("The program's picture", () => this.#store.programs.setThumbnail(programId, pixels));
  }

  saveMdiLine(text: string): void {
    this.#attempt('The MDI history', () => this.#store.operator.addMdiLine(text));
  }

  saveCycleTime(programId: number, seconds: number): void {
    this.#changeJobs('The cycle time', () => this.#store.programs.setCycleTime(programId, seconds));
  }

  /** Returns a function that adds the run's planned time, even after it has ended. */
  beginRun(order: RunOrder): (plannedSeconds: number) => void {
    const run = (this.#run = new RunRecorder(order, this.#store, {
      write: (entry) => this.#journal.write(entry),
      onFailure: (error) => {
        const cause = error === undefined ? 'The disk does not answer.' : describeDiskFault(error, this.#store.folder);
        this.#audience.reportProblem(
          `The job's place is not being recorded. ${cause} The job goes on, but after a crash it would resume from further back.`,
        );
      },
    }));
    this.#changeJobs('This run', () => run.storeBeginning(), 'The job goes on, but cannot be resumed after a crash.');
    return (seconds) => {
      const { id } = run;
      if (id !== undefined)
        this.#changeJobs("The run's planned time", () => this.#store.runs.setPlannedSeconds(id, seconds));
    };
  }

  noteReading(start: StartState): void {
    this.#run?.noteReading(start);
  }

  observe(status: MachineStatus): void {
    this.#run?.observe(status);
    if (this.#owed.size > 0 && isAtRest(status.state) && this.#clock.now() >= this.#retryAt) this.retry();
  }

  /** Does nothing without a run. */
  endRun(result: JobResult): void {
    const [run, change] = [this.#run, this.#programsChange];
    if (!run) return;
    // First, since the journal of a run that has ended is not read.
    if (change) this.#storeWorkState(change.profile, change.state);
    this.#run = this.#programsChange = undefined;
    this.#insist(run, "The run's result", () => {
      run.storeEnd(result);
      this.publishJobs();
    });
  }

  /** Stores what is owed, as far as the disk now allows. Returns whether that was all of it. */
  retry(): boolean {
    this.#retryAt = this.#clock.now() + RETRY_SECONDS;
    if (this.#owed.size === 0) return true;
    for (const [subject, write] of this.#owed) {
      try {
        write();
        this.#owed.delete(subject);
      } catch {
        // The screen has been told.
      }
    }
    if (this.#owed.size > 0) return false;
    this.#audience.reportProblem(
      'The disk takes changes again. The offsets, tools and runs that it had refused are stored.',
    );
    return true;
  }

  /** With the job's place, so that a resume never has one without the other. */
  #storeWorkState(profile: Profile, state: WorkState): void {
    this.#insist(profile.name, 'The work offsets and tools', () =>
      this.#store.atomically(() => {
        this.#store.profiles.saveWorkState(profile, state);
        this.#run?.storeCheckpoint();
      }),
    );
  }

  #insist(subject: string | RunRecorder, what: string, write: () => void): void {
    this.#owed.delete(subject);
    // In their order: the journal of a run that is left open would undo a later offset at the next start.
    this.retry();
    if (!this.#attempt(what, write, 'Fairpath keeps trying for as long as it runs.')) this.#owed.set(subject, write);
  }

  #changeJobs(what: string, write: () => void, consequence?: string): void {
    const writeAndPublish = (): void => {
      write();
      this.publishJobs();
    };
    this.#attempt(what, writeAndPublish, consequence);
  }

  #attempt(what: string, write: () => void, consequence = ''): boolean {
    try {
      write();
      return true;
    } catch (error) {
      const cause = describeDiskFault(error, this.#store.folder);
      this.#audience.reportProblem(`${what} could not be stored. ${cause} ${consequence}`.trim());
      return false;
    }
  }
}
