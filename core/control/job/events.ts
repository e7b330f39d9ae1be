// What a job does at rest: each of the program's events, and the wait that belongs to it.
import type { ProgramEvent } from '../../gcode/program.ts';
import type { BaseDrive } from '../drive.ts';
import { JobFailure } from './path-follower.ts';
import { STANDSTILL_RPM, type SpindleControl } from '../spindle-control.ts';
import { isWaitOver, type Stage } from './stages.ts';

/** How much longer than planned the spindle may take to reach its speed, or to stop. */
export const SPINDLE_PATIENCE_SECONDS = 10;

export function switchOutputsFor(event: ProgramEvent, drive: BaseDrive, spindle: SpindleControl): void {
  if (event.kind === 'spindle') spindle.set(event.spindle);
  if (event.kind === 'coolant') drive.setOutputs({ coolant: event.coolant });
  if (event.kind === 'outputs') drive.setOutputs({ digital: event.outputs });
  // The interpreter has stopped it already, but a hand is about to go there.
  if (event.kind === 'toolChange') spindle.stop();
  if (event.kind === 'dwell' && event.laserPower) drive.burn(event.laserPower, event.seconds);
}

/** Whether the planned wait is over, and the spindle is as the event needs it. Throws if that takes too long. */
export function isEventOver(
  { event, waitSeconds }: Extract<Stage, { kind: 'event' }>,
  drive: BaseDrive,
  startedAt: number,
  now: number,
): boolean {
  if (!isWaitOver(now, startedAt, waitSeconds)) return false;
  const fault = spindleFaultOf(event, drive);
  if (fault === undefined) return true;
  if (isWaitOver(now, startedAt, waitSeconds + SPINDLE_PATIENCE_SECONDS)) throw new JobFailure(fault);
  return false;
}

function spindleFaultOf(event: ProgramEvent, drive: BaseDrive): string | undefined {
  if (event.kind === 'toolChange' && drive.read().actualRpm >= STANDSTILL_RPM) {
    return 'The spindle did not stop for the tool change';
  }
  if (event.kind === 'spindle' && event.spindle.rpm > 0 && !drive.read().spindleAtSpeed) {
    return `The spindle did not reach ${event.spindle.rpm} rpm`;
  }
  return undefined;
}
