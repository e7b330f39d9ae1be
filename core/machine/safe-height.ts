import { fullWidthHeights } from './delta-reach.ts';
import type { Profile } from './profile.ts';

/** Keeps the tool off the switch at the top of the travel. */
const CLEARANCE_MM = 5;

/** The machine Z at which the tool crosses when Fairpath, not a program, chooses the way. */
export function safeHeightOf({ safeZ, kinematics, joints }: Pick<Profile, 'safeZ' | 'kinematics' | 'joints'>): number {
  if (safeZ !== undefined) return safeZ;
  const { min, max } = kinematics.type === 'delta' ? fullWidthHeights(kinematics, joints) : joints[2];
  return max - Math.min(CLEARANCE_MM, (max - min) / 10);
}
