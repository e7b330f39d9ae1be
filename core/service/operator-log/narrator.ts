import type { JobResult, MachineStatus } from '../../control/status.ts';
import type { WorkState } from '../../control/work-state.ts';
import { portOf } from '../../machine/connection/connection.ts';
import type { Profile } from '../../machine/profile.ts';
import type { MotionEvent } from '../motion/messages.ts';
import type { Request } from '../server/clients.ts';
import { describeReport, describeWorkChanges, Figures, type Units } from './figures.ts';
import type { OperatorLog } from './operator-log.ts';
import { describeStatusChange } from './status-changes.ts';

export interface NarratorContext {
  programName(): string;
  units(): Units;
}

/** A screen sends these by itself, many times a second. */
const UNTOLD: ReadonlySet<Request['type']> = new Set(['jogRenew', 'jogEnd']);

const FAILURES: Partial<Record<Request['type'], string>> = {
  testConnection: 'The connection test failed',
  scanBus: 'The scan failed',
};

const ENDINGS: Readonly<Record<JobResult['outcome'], string>> = {
  finished: 'finished',
  stopped: 'was stopped',
  alarm: 'ended in an alarm',
  failed: 'failed',
};

/** Puts what the machine does, and what it refuses, into the log in the operator's words. */
export class Narrator {
  readonly #log: OperatorLog;
  readonly #context: NarratorContext;
  #profile: Profile | undefined;
  #status: MachineStatus | undefined;
  #workState: WorkState | undefined;

  constructor(log: OperatorLog, context: NarratorContext) {
    this.#log = log;
    this.#context = context;
  }

  noteMachine(profile: Profile): void {
    this.#profile = profile;
    this.#status = this.#workState = undefined;
    this.#log.add(
      'info',
      `The machine is ${profile.name}${profile.connection ? `, on ${portOf(profile.connection)}` : ''}.`,
    );
  }

  noteCommand(command: Request, refusal: string | undefined): void {
    if (UNTOLD.has(command.type)) return;
    const outcome = FAILURES[command.type] ?? 'Refused';
    if (refusal !== undefined) this.#log.add('warning', `${outcome}: ${refusal}`);
    else if (command.type === 'mdi') this.#log.add('info', `MDI: ${command.text}`);
    else if (command.type === 'runMacro') this.#log.add('info', `Macro: ${command.name}`);
  }

  noteEvent(event: MotionEvent): void {
    const log = this.#log;
    switch (event.type) {
      case 'status':
        return this.#noteStatus(event.status);
      case 'workStateChanged': {
        const before = this.#workState;
        this.#workState = event.workState;
        if (before)
          for (const text of describeWorkChanges(before, event.workState, this.#figures())) log.add('info', text);
        return;
      }
      case 'jobStarted': {
        const { restart, workSystem } = event.start;
        const from = restart ? ` from line ${restart.line}` : '';
        return log.add('info', `${this.#context.programName()} started${from}, in ${workSystem}.`);
      }
      case 'jobEnded': {
        const { outcome, line } = event.result;
        const words = `${this.#context.programName()} ${ENDINGS[outcome]}`;
        // The notice that follows gives the reason.
        return outcome === 'finished'
          ? log.add('info', `${words}.`)
          : log.add(outcome === 'stopped' ? 'warning' : 'error', `${words} at line ${line}.`);
      }
    }
  }

  #noteStatus(status: MachineStatus): void {
    const before = this.#status;
    this.#status = status;
    this.#workState ??= status;
    if (!before) return;
    for (const { level, text } of describeStatusChange(before, status)) this.#log.add(level, text);
    const report = status.probeReport;
    if (report && JSON.stringify(report) !== JSON.stringify(before.probeReport)) {
      this.#log.add('info', describeReport(report, this.#figures()));
    }
  }

  #figures(): Figures {
    return new Figures(this.#context.units(), this.#profile?.joints.length ?? 3);
  }
}
