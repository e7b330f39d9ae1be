import { scheduleProgram } from '../control/schedule.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import { Timeline } from '../planner/timeline.ts';
import type { OfflineJob } from './inputs.ts';
import { printReport, type OutputOptions } from './report.ts';
import { SetpointFile } from './setpoint-file.ts';

export function plan({ program, profile }: OfflineJob, options: OutputOptions): void {
  const file = options.setpoints === undefined ? undefined : new SetpointFile(options.setpoints, profile);
  const timeline = new Timeline(kinematicsOf(profile).toJoints(program.start));
  const report = { cycleTime: 0, planningTime: 0, fallbacks: 0 };
  file?.add(timeline.stateAt(0).position);

  let planningSince = performance.now();
  for (const { start, end, window } of scheduleProgram(program, profile)) {
    report.planningTime += (performance.now() - planningSince) / 1000;
    report.cycleTime = end;
    if (window?.fallback) report.fallbacks++;
    if (window) timeline.splice(start, window.stretch.trajectory);
    timeline.forgetBefore(start);
    while (file && file.rowCount * profile.period < end)
      file.add(timeline.stateAt(file.rowCount * profile.period).position);
    planningSince = performance.now();
  }
  if (report.cycleTime > 0) file?.add(timeline.stateAt(report.cycleTime).position);
  file?.close();
  printReport(report, options);
}
