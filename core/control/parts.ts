import type { Pose } from '../geometry/pose.ts';
import type { Profile } from '../machine/profile.ts';
import type { BaseDrive } from './drive.ts';
import type { JobSettings } from './job/job.ts';
import type { Memory } from './memory.ts';
import type { Motion } from './motion.ts';
import type { Planner } from './planning.ts';
import type { SpindleControl } from './spindle-control.ts';

/** What the controller's activities work with. */
export interface Parts {
  readonly profile: Profile;
  readonly drive: BaseDrive;
  readonly motion: Motion;
  readonly planner: Planner;
  readonly spindle: SpindleControl;
  readonly memory: Memory;
  readonly settings: Readonly<JobSettings>;
  /** The commanded one, in machine coordinates. */
  toolPosition(): Pose;
}
