// A published method's own setpoints, which may well break the machine's limits, and what slowing them would cost.
import { kinematicsOf } from '../machine/kinematics/index.ts';
import type { MethodChoice } from '../methods/choice.ts';
import { tryMethod } from '../methods/compare/trial.ts';
import { reportFindings } from './findings.ts';
import type { OfflineJob } from './inputs.ts';
import type { Report } from './report.ts';
import { SetpointFile } from './setpoint-file.ts';

export function planAsPublished(job: OfflineJob, choice: MethodChoice, setpoints: string | undefined): Report {
  const { program, profile } = job;
  const kinematics = kinematicsOf(profile);
  // The papers know no laser, so there is no column for one.
  const file = setpoints === undefined ? undefined : new SetpointFile(setpoints, { ...profile, laser: undefined });
  let [tool, periods] = [program.start, 0];
  file?.add(kinematics.toJoints(tool), 0);
  const { computingTime, refusal, ...outcome } = tryMethod(program, profile, choice, {
    now: () => performance.now() / 1000,
    onPassage({ poses }) {
      periods += poses.length;
      for (tool of poses) file?.add(kinematics.toJoints(tool), 0);
    },
    onWait(count) {
      periods += count;
      for (let i = 0; file && i < count; i++) file.add(kinematics.toJoints(tool), 0);
    },
  });
  file?.close();
  if (refusal && setpoints === undefined) {
    reportFindings(job.file, [
      { severity: 'warning', line: job.lineInFile(refusal.line ?? 1), message: refusal.message },
    ]);
  }
  return { cycleTime: periods * profile.period, planningTime: computingTime, ...outcome, refusal: refusal?.message };
}
