import type { MachineState, MachineStatus } from '../../control/status.ts';

/** The state alone does not tell a job from MDI, nor a jog in the middle of a job from any other. */
export type Activity = Pick<MachineStatus, 'state' | 'job' | 'manual'>;

/** Standing still, with nothing to go on with. */
export function isAtRest(state: MachineState): boolean {
  return state === 'connecting' || state === 'unhomed' || state === 'idle' || state === 'alarm';
}

/** The open program has been started and has not ended, whatever the operator does in the middle of it. */
export function isInJob({ state, job, manual }: Activity): boolean {
  return job !== undefined || (state === 'starting' && manual === undefined);
}

/** A job, a line of MDI, a macro or a routine, which may be waiting for Cycle start. */
export function isUnderWay(activity: Activity): boolean {
  return isInJob(activity) || activity.manual !== undefined;
}

/** A height map or a warm-up can take as long as a job. A line of MDI has someone at the keys. */
export function needsWakefulness(activity: Activity): boolean {
  return isInJob(activity) || (activity.manual !== undefined && activity.manual.kind !== 'mdi');
}

/** Whether what is under way would move on without anyone pressing anything. */
export function isAdvancing(state: MachineState): boolean {
  return state === 'starting' || state === 'running';
}

function refusalWhileUnderWay(activity: Activity, before: string): string | undefined {
  if (!isUnderWay(activity)) return undefined;
  const what = isInJob(activity) ? 'A job is under way' : 'The machine is busy';
  return `${what}. Let it finish or press Stop before ${before}.`;
}

/** Reading and storing this much takes the main thread about a tenth of a second. */
export const LARGE_PROGRAM_BYTES = 2 * 2 ** 20;

/** Opening a large program keeps the main thread, and with it Stop, waiting for seconds. So nothing may be moving. */
export function refusalToOpen(activity: Activity, programBytes: number): string | undefined {
  if (isUnderWay(activity)) return refusalWhileUnderWay(activity, 'opening another program');
  if (isAtRest(activity.state) || programBytes < LARGE_PROGRAM_BYTES) return undefined;
  return 'The machine is moving. Wait until it is at rest before opening so large a program.';
}

const STANDSTILL_RPM = 0.5;

/** The screen could no longer show or stop what the old machine was doing. */
export function refusalToChangeMachine(status: MachineStatus): string | undefined {
  if (isUnderWay(status)) return refusalWhileUnderWay(status, 'changing the machine');
  if (!isAtRest(status.state)) return 'The machine is moving. Wait until it is at rest before changing it.';
  const isTurning = status.spindle.rpm > 0 || status.actualRpm >= STANDSTILL_RPM;
  return isTurning ? 'Stop the spindle, and let it come to rest, before changing the machine.' : undefined;
}
