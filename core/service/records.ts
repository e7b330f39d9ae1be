import { messageOf } from '../control/message-of.ts';
import type { JobProgress, JobResult } from '../control/status.ts';
import type { WorkState } from '../control/work-state.ts';
import type { Dialect, StartState } from '../gcode/program.ts';
import type { Profile } from '../machine/profile.ts';
import type { SourceFile } from '../store/programs.ts';
import type { Store } from '../store/store.ts';
import type { Audience } from './server/clients.ts';

/** How often a job's line is stored, which is all that is known of it if the service is killed. */
const PROGRESS_SECONDS = 2;

/** Keeps what has happened on the machine. It has happened either way, so a failure to store it is reported, not thrown. */
export class Records {
  readonly #store: Store;
  readonly #audience: Audience;
  #runId: number | undefined;
  #progressDueAt = 0;

  constructor(store: Store, audience: Audience) {
    this.#store = store;
    this.#audience = audience;
  }

  publishJobs(): void {
    const { runs, programs } = this.#store;
    this.#audience.publish({ type: 'jobs', runs: runs.list(), runCount: runs.count(), programs: programs.list() });
  }

  saveWorkState(profile: Profile, state: WorkState): void {
    this.#attempt('The work offsets and tools', () => this.#store.profiles.saveWorkState(profile, state));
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
  beginRun(programId: number, profileName: string, start: StartState): (plannedSeconds: number) => void {
    const { runs } = this.#store;
    this.#changeJobs('This run', () => {
      this.#runId = runs.begin({ programId, profileName, start, startedAt: new Date() });
    });
    this.#progressDueAt = 0;
    const runId = this.#runId;
    return (seconds) => {
      if (runId !== undefined) this.#changeJobs("The run's planned time", () => runs.setPlannedSeconds(runId, seconds));
    };
  }

  saveProgress(job: JobProgress): void {
    const runId = this.#runId;
    if (runId === undefined || job.elapsed < this.#progressDueAt) return;
    const isStored = this.#attempt("The job's line", () => this.#store.runs.setProgress(runId, job));
    // One complaint a job is enough.
    this.#progressDueAt = isStored ? job.elapsed + PROGRESS_SECONDS : Infinity;
  }

  /** Does nothing without a run. */
  endRun(result: JobResult): void {
    const runId = this.#runId;
    this.#runId = undefined;
    if (runId !== undefined) this.#changeJobs("The run's result", () => this.#store.runs.end(runId, result));
  }

  #changeJobs(what: string, write: () => void): void {
    this.#attempt(what, () => {
      write();
      this.publishJobs();
    });
  }

  #attempt(what: string, write: () => void): boolean {
    try {
      write();
      return true;
    } catch (error) {
      this.#audience.reportProblem(
        `${what} could not be stored, and will be lost when Fairpath ends: ${messageOf(error)}. Check the data folder's disk.`,
      );
      return false;
    }
  }
}
