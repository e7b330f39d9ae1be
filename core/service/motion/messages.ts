// What passes between the service's main thread and the motion thread. Each direction keeps its order.
import type { MachineCommand } from '../../control/commands.ts';
import type { ControlEvent, MachineStatus } from '../../control/status.ts';
import type { WorkState } from '../../control/work-state.ts';
import type { Dialect, StartState } from '../../gcode/start.ts';
import type { Profile } from '../../machine/profile.ts';
import type { SimulatedInput } from '../protocol/messages.ts';
import type { SharedProgram } from '../shared-program.ts';

/** How long a job may go on while nobody could press Stop. */
export const MAX_UNWATCHED_SECONDS = 5;

export interface MotionSetup {
  readonly profile: Profile;
  readonly workState: WorkState;
}

export type MotionRequest =
  | { readonly type: 'command'; readonly command: MachineCommand }
  | { readonly type: 'loadProgram'; readonly program: SharedProgram | undefined; readonly dialect?: Dialect }
  | { readonly type: 'simulateEmergencyStop'; readonly pressed: boolean }
  | { readonly type: 'simulateInput'; readonly input: SimulatedInput; readonly active: boolean };

export type ToMotion =
  | { readonly type: 'request'; readonly id: number; readonly request: MotionRequest }
  | { readonly type: 'hold'; readonly reason: string }
  /** The main thread is alive, so a Stop would get through. */
  | { readonly type: 'heartbeat' }
  /** The drive may open its port. */
  | { readonly type: 'connect' }
  /** Stops the machine for good; `halted` follows once it is at rest, and its port is free. */
  | { readonly type: 'halt' };

export type MotionEvent =
  | { readonly type: 'status'; readonly status: MachineStatus }
  | { readonly type: 'jobStarted'; readonly programId: number; readonly start: StartState }
  | Exclude<ControlEvent, { type: 'jobStarted' | 'message' }>;

export type FromMotion =
  | MotionEvent
  /** Follows the events and the status that the request brought about. */
  | { readonly type: 'reply'; readonly id: number; readonly refusal: string | undefined }
  | { readonly type: 'halted' };
