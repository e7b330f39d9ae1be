import type { JobProgress } from '../../core/control/status.ts';
import type { PlannedToolChange } from '../../core/service/protocol/messages.ts';

/** A job's distance is good to about this, in mm. */
const SAME_PLACE = 1e-3;

/** The first that the job has not yet asked for. Of several at one place, the line tells which. */
export function nextToolChange(
  changes: readonly PlannedToolChange[],
  job: Pick<JobProgress, 'distance' | 'line' | 'toolChange'> | undefined,
): PlannedToolChange | undefined {
  if (!job) return changes.at(0);
  return changes.find(({ distance, line }) => {
    if (Math.abs(distance - job.distance) > SAME_PLACE) return distance > job.distance;
    return line > job.line || (line === job.line && !job.toolChange);
  });
}
