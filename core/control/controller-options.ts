import type { Profile } from '../machine/profile.ts';
import type { Drive } from './drive.ts';
import type { BlockDrive } from './motion.ts';
import type { Planner } from './planning.ts';
import type { ControlEvent } from './status.ts';
import type { WorkState } from './work-state.ts';

export interface ControllerOptions {
  readonly profile: Profile;
  /** Its clock is the controller's only source of time. */
  readonly drive: Drive | BlockDrive;
  readonly planner: Planner;
  readonly workState: WorkState;
  readonly onEvent: (event: ControlEvent) => void;
  /** For a drive that already knows where the machine is. */
  readonly homed?: boolean;
}
