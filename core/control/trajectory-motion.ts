import type { Profile } from '../machine/profile.ts';
import type { Drive } from './drive.ts';
import { Homing } from './homing/homing.ts';
import { Jogger } from './jogging/jogger.ts';
import type { Motion } from './motion.ts';
import { PathFollower } from './job/path-follower.ts';

/** The motion that Fairpath plans itself. */
export function trajectoryMotion(drive: Drive, profile: Profile): Motion {
  return {
    home: () => new Homing(drive, profile),
    jogger: (isHomed) => new Jogger(drive, profile, isHomed),
    follower: (outline, planner) => new PathFollower(drive, planner, outline),
  };
}
