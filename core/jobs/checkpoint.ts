// All that a resume needs to know of a run besides its start, as of one instant.
import type { JobProgress, MachineStatus } from '../control/status.ts';
import { startStateOf } from '../control/work-state.ts';
import { settingOf } from '../gcode/restart/past.ts';
import type { Discoveries, Setting, Place, StartState } from '../gcode/start.ts';
import type { Profile } from '../machine/profile.ts';

/** Its discoveries are the run's own, without those of a run that it resumed. */
export interface Checkpoint
  extends Place, Discoveries, Pick<MachineStatus, 'feedPercent' | 'rapidPercent' | 'spindlePercent'> {
  /** Counts a run's checkpoints, so that the later of two is known. */
  readonly serial: number;
  readonly elapsed: number;
  readonly isTapping: boolean;
  readonly setting: Setting;
}

export interface RunState {
  readonly profile: Profile;
  /** With the results of its probes and tool changes so far. */
  readonly start: StartState;
  readonly status: MachineStatus;
  readonly job: JobProgress;
}

export function checkpointOf({ profile, start, status, job }: RunState, serial: number): Checkpoint {
  const { line, pass, elapsed, lock } = job;
  const { feedPercent, rapidPercent, spindlePercent } = status;
  const { probeResults = [], toolChangeResults = [] } = start;
  return {
    serial,
    line,
    pass,
    elapsed,
    isTapping: lock === 'tapping',
    feedPercent,
    rapidPercent,
    spindlePercent,
    setting: settingOf(startStateOf(status, status.machinePosition, profile), profile.tools),
    probes: probeResults.flatMap(({ place, ...result }) => (place ? { ...place, ...result } : [])),
    toolChanges: toolChangeResults.flatMap(
      ({ place, position, offsets, rotations = {}, tools = profile.tools ?? [] }) =>
        place ? { ...place, position, offsets, rotations, tools } : [],
    ),
  };
}
