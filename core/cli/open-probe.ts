import { firstOpenProbe } from '../control/open-probe.ts';
import { reportFindings } from './findings.ts';
import type { OfflineJob } from './inputs.ts';

const GUESSED = 'the path is known only up to this probe; the rest is planned as if each probe tripped at its target';

/** Returns the line of the probe after which a plan is a guess. */
export function warnOfOpenProbe(job: OfflineJob): number | undefined {
  const probe = firstOpenProbe(job.program);
  const line = probe && job.lineInFile(probe.line);
  if (line) reportFindings(job.file, [{ severity: 'warning', line, message: GUESSED }]);
  return line;
}
