import type { MachineStatus } from '../../control/status.ts';
import type { Finding } from '../../gcode/program.ts';
import type { StartState } from '../../gcode/start.ts';
import type { Profile } from '../../machine/profile.ts';
import type { Analysis } from '../protocol/messages.ts';
import type { SharedProgram } from '../shared-program.ts';
import { isAtRest, isInJob } from '../protocol/states.ts';
import { isSameStart, startOf } from '../protocol/start-state.ts';
import { HeadStart } from './head-start.ts';
import { READING, type AnalysisMessage, type RunAnalysis } from './task.ts';

/** A run of stepped jogs brings one analysis, not one a step. */
export const SETTLE_MS = 400;

export interface AnalyserOptions {
  readonly profile: Profile;
  readonly run: RunAnalysis;
  publish(message: AnalysisMessage): void;
  onCycleTime(programId: number, seconds: number): void;
}

/** One analysis, under way or complete. */
interface Attempt {
  readonly start: StartState;
  readonly awaitingCycleTime: ((seconds: number) => void)[];
  analysis: Analysis;
  cancel?: () => void;
}

/** Keeps the open program's analysis true to the place and the offsets that it would start from. */
export class Analyser {
  readonly #options: AnalyserOptions;
  #program: SharedProgram | undefined;
  #status: MachineStatus | undefined;
  #attempt: Attempt | undefined;
  #headStart: HeadStart | undefined;
  #settling: { readonly start: StartState; readonly timer: NodeJS.Timeout } | undefined;

  constructor(options: AnalyserOptions) {
    this.#options = options;
  }

  /** Begins on a text that `setProgram` is likely to bring, and shows nothing of it until then. Undefined takes that back. */
  anticipate(text: SharedProgram['text'] | undefined): void {
    const { profile, run } = this.#options;
    const start = this.#status && { ...startOf(this.#status, profile), dialect: undefined, restart: undefined };
    this.#headStart?.cancel();
    this.#headStart = text && start && new HeadStart({ text, start, profile, isAwaited: true }, run);
  }

  setProgram(program: SharedProgram | undefined): void {
    this.#cancel();
    this.#program = program;
    if (this.#status) this.#begin(startOf(this.#status, this.#options.profile), [], true);
  }

  observe(status: MachineStatus): void {
    this.#status = status;
    const awaited = this.#settling?.start;
    if ((awaited?.probeResults || awaited?.toolChangeResults) && isInJob(status)) return;
    if (!this.#program || !isAtRest(status.state)) return this.#stopSettling();
    const start = startOf(status, this.#options.profile);
    if (this.#settling && isSameStart(start, this.#settling.start)) return;
    this.#stopSettling();
    if (this.#attempt && isSameStart(start, this.#attempt.start)) return;
    // The operator waits for the approach to a line.
    if (start.restart?.line !== this.#attempt?.start.restart?.line) return this.#begin(start);
    this.#settling = { start, timer: setTimeout(() => this.#begin(start), SETTLE_MS) };
  }

  /** Makes the analysis that of the job which has just started, and tells its cycle time if that becomes known. */
  followJob(start: StartState, onCycleTime: (seconds: number) => void): void {
    this.#stopSettling();
    if (!this.#attempt || !isSameStart(start, this.#attempt.start)) this.#begin(start);
    const known = this.#attempt?.analysis.cycleTime;
    if (known === undefined) this.#attempt?.awaitingCycleTime.push(onCycleTime);
    else onCycleTime(known);
  }

  /** Makes the analysis that of the job's new reading. Probes in quick succession bring one. */
  followProbe(start: StartState): void {
    this.#stopSettling();
    const timer = setTimeout(() => this.#begin(start, this.#attempt?.awaitingCycleTime), SETTLE_MS);
    this.#settling = { start, timer };
  }

  #stopSettling(): void {
    clearTimeout(this.#settling?.timer);
    this.#settling = undefined;
  }

  #cancel(): void {
    this.#stopSettling();
    this.#attempt?.cancel?.();
    this.#attempt = undefined;
  }

  #begin(start: StartState, awaitingCycleTime: Attempt['awaitingCycleTime'] = [], isAwaited = false): void {
    this.#cancel();
    const program = this.#program;
    if (!program) return;
    const { profile, run, publish, onCycleTime } = this.#options;
    const attempt: Attempt = { start, awaitingCycleTime, analysis: READING };
    this.#attempt = attempt;

    const onMessage = (message: AnalysisMessage): void => {
      publish(message);
      if (message.type !== 'analysis') return;
      attempt.analysis = message.analysis;
      const { cycleTime } = message.analysis;
      if (cycleTime === undefined) return;
      // The time from a line on is not the program's.
      if (!start.restart) onCycleTime(program.id, cycleTime);
      for (const tell of attempt.awaitingCycleTime.splice(0)) tell(cycleTime);
    };
    const onFailure = (cause: string): void => {
      const fault: Finding = { severity: 'fault', line: 1, message: `the program could not be analysed: ${cause}` };
      const findings = [fault, ...attempt.analysis.findings];
      onMessage({ type: 'analysis', analysis: { ...READING, stage: 'refused', findings } });
    };

    onMessage({ type: 'analysis', analysis: READING });
    const task = { text: program.text, start, profile, isAwaited };
    const headStart = this.#headStart;
    this.#headStart = undefined;
    if (headStart?.isFor(task)) {
      attempt.cancel = headStart.cancel;
      return headStart.handTo({ onMessage, onFailure });
    }
    headStart?.cancel();
    attempt.cancel = run(task, { onMessage, onFailure });
  }
}
