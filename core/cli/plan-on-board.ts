// `fairpath plan` for a board that plans for itself: the time that the board's own planner will take.
import { timeOnBoard } from '../control/blocks/timing/schedule.ts';
import { Refusal } from './errors.ts';
import type { OfflineJob } from './inputs.ts';
import { warnOfOpenProbe } from './open-probe.ts';
import { printReport, type OutputOptions } from './report.ts';

export function planOnBoard(job: OfflineJob, options: OutputOptions): void {
  if (options.setpoints !== undefined) {
    throw new Refusal(
      `${job.profile.name}: a GRBL board plans for itself, so there are no setpoints; ` +
        'leave out --setpoints, or use a profile without "connection"',
    );
  }
  const knownToLine = warnOfOpenProbe(job);
  const since = performance.now();
  const time = timeOnBoard(job.program, job.profile);
  printReport({ ...time, planningTime: (performance.now() - since) / 1000, knownToLine, plannedBy: 'board' }, options);
}
