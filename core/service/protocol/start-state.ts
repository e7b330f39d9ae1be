import type { MachineStatus } from '../../control/status.ts';
import { startStateOf } from '../../control/work-state.ts';
import { haveSameSettings, WORK_SYSTEMS, type StartState } from '../../gcode/start.ts';
import { poseDistance, ROTARY, type Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { parkedTool } from '../../machine/slides.ts';

const SAME_PLACE_MM = 1e-9;

/** What a job would start from now; before homing, from where homing will leave the tool. */
export function startOf(status: MachineStatus, profile: Profile): StartState {
  const { homed, machinePosition } = status;
  return startStateOf(status, homed ? machinePosition : parkedTool(profile, machinePosition[ROTARY]), profile);
}

export function isSameStart(a: StartState, b: StartState): boolean {
  const same = (p: Pose, q: Pose): boolean => poseDistance(p, q) <= SAME_PLACE_MM;
  return (
    haveSameSettings(a, b) &&
    same(a.position, b.position) &&
    WORK_SYSTEMS.every((system) => same(a.offsets[system], b.offsets[system]))
  );
}
