import type { Finding } from '../../gcode/program.ts';
import { ALL_ABILITIES, faultsOfAbility } from '../abilities.ts';
import type { DriveStatus } from '../drive.ts';
import { Job, type JobOptions } from '../job/job.ts';
import type { Pending } from '../planning.ts';
import type { JobResult, MachineState } from '../status.ts';

export type Ending =
  | { readonly kind: 'ran'; readonly result: JobResult }
  | { readonly kind: 'refused'; readonly findings: readonly Finding[] }
  | { readonly kind: 'unplanned'; readonly message: string }
  | { readonly kind: 'calledOff' };

/** G-code from the request to read it to the end of its job. Nothing moves until all of it has passed its checks. */
export class Execution {
  /** Undefined while the text is being read. */
  job: Job | undefined;
  private readonly options: JobOptions;
  private readonly onStart: () => void;
  private pending: Pending | undefined;

  constructor(options: JobOptions, onStart: () => void = () => {}) {
    this.options = options;
    this.onStart = onStart;
    this.pending = options.planner.ask({ type: 'load', text: options.text, start: options.start });
  }

  state(now: number): MachineState {
    return this.job?.state(now) ?? 'starting';
  }

  hold(): void {
    this.pending = undefined;
    this.job?.hold();
  }

  stop(outcome: 'stopped' | 'failed', reason: string): void {
    this.pending = undefined;
    this.job?.stop(outcome, reason);
  }

  tick(status: DriveStatus): Ending | undefined {
    if (this.job === undefined) {
      if (this.pending === undefined) return { kind: 'calledOff' };
      const { reply } = this.pending;
      if (reply?.type === 'refused') return { kind: 'refused', findings: reply.findings };
      if (reply?.type === 'failed') return { kind: 'unplanned', message: reply.message };
      if (reply?.type !== 'loaded') return undefined;
      const findings = faultsOfAbility(reply.outline.stages, status.abilities ?? ALL_ABILITIES);
      if (findings.length > 0) return { kind: 'refused', findings };
      this.job = new Job(reply.outline, this.options, status.time);
      this.onStart();
    }
    const result = this.job.tick(status);
    return result && { kind: 'ran', result };
  }
}
