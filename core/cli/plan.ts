import { TakeUp } from '../control/backlash/take-up.ts';
import { scheduleProgram, type Slot } from '../control/job/schedule.ts';
import { moveTraitsOf, switchingsOf } from '../control/job/switchings.ts';
import { Switchboard } from '../drives/simulator/switchboard.ts';
import { plansForItself } from '../machine/connection/connection.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import { MethodRefusal } from '../methods/stages.ts';
import { Timeline } from '../planner/timeline.ts';
import { Refusal } from './errors.ts';
import type { OfflineJob } from './inputs.ts';
import { warnOfOpenProbe } from './open-probe.ts';
import { printReport, type OutputOptions, type Report } from './report.ts';
import { SetpointFile } from './setpoint-file.ts';

/** Writes the setpoints that a drive would make of the slots. */
function slotWriter({ program, profile }: OfflineJob, name: string): { add(slot: Slot): void; close(): void } {
  const { period } = profile;
  const file = new SetpointFile(name, profile);
  const traits = moveTraitsOf(program.moves, profile);
  const switchboard = new Switchboard(profile);
  let joints = kinematicsOf(profile).toJoints(program.start);
  const timeline = new Timeline(joints);
  const takeUp = new TakeUp(profile, joints);
  file.add(joints, 0);
  return {
    add({ start, end, window, laserPower }) {
      if (window) {
        const { stretch } = window;
        const motion = takeUp.motionFor(stretch.trajectory, start, switchingsOf(stretch, traits, period));
        takeUp.adopt(motion, start);
        timeline.splice(start, motion.trajectory);
        switchboard.follow(motion.trajectory, start, motion.switchings);
      } else if (laserPower) switchboard.burn(laserPower, start, end);
      timeline.forgetBefore(start);
      takeUp.forgetBefore(start);
      for (let time = file.rowCount * period; time <= end; time = file.rowCount * period) {
        const next = timeline.stateAt(time).position;
        switchboard.runPeriod(time, joints, next);
        file.add(next, switchboard.laserPower);
        joints = next;
      }
    },
    close: () => file.close(),
  };
}

/** What the machine would do. */
function planAsRun(job: OfflineJob, setpoints: string | undefined): Report {
  const writer = setpoints === undefined ? undefined : slotWriter(job, setpoints);
  const report = { cycleTime: 0, planningTime: 0, fallbacks: 0 };

  let planningSince = performance.now();
  for (const slot of scheduleProgram(job.program, job.profile)) {
    report.planningTime += (performance.now() - planningSince) / 1000;
    report.cycleTime = slot.end;
    if (slot.window?.fallback) report.fallbacks++;
    writer?.add(slot);
    planningSince = performance.now();
  }
  writer?.close();
  return report;
}

export async function plan(
  job: OfflineJob,
  options: OutputOptions & { readonly asPublished?: boolean },
): Promise<void> {
  if (plansForItself(job.profile.connection)) return (await import('./plan-on-board.ts')).planOnBoard(job, options);
  const knownToLine = warnOfOpenProbe(job);
  const { method } = job.program;
  const published = method && options.asPublished ? await import('./plan-as-published.ts') : undefined;
  const planTo = (setpoints: string | undefined): Report =>
    method && published ? published.planAsPublished(job, method, setpoints) : planAsRun(job, setpoints);
  try {
    // A method can refuse a program halfway, and that must not leave half a file.
    const report = planTo(method ? undefined : options.setpoints);
    if (method && options.setpoints !== undefined) planTo(options.setpoints);
    printReport({ ...report, knownToLine, method: method?.method }, options);
  } catch (error) {
    if (!(error instanceof MethodRefusal)) throw error;
    throw new Refusal(`${job.file}:${job.lineInFile(error.line ?? 1)}: ${error.message}`);
  }
}
