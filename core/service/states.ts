import type { MachineState } from '../control/status.ts';

const ACTIVITY: Readonly<Record<MachineState, 'rest' | 'manual' | 'job'>> = {
  unhomed: 'rest',
  idle: 'rest',
  alarm: 'rest',
  homing: 'manual',
  jogging: 'manual',
  starting: 'job',
  running: 'job',
  holding: 'job',
  held: 'job',
  paused: 'job',
  stopping: 'job',
};

/** Standing still, with no job to go on with. */
export function isAtRest(state: MachineState): boolean {
  return ACTIVITY[state] === 'rest';
}

export function isInJob(state: MachineState): boolean {
  return ACTIVITY[state] === 'job';
}

/** Whether a job would move on without anyone pressing anything. */
export function isAdvancing(state: MachineState): boolean {
  return state === 'starting' || state === 'running';
}
