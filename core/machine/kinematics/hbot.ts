import type { Range } from '../profile.ts';
import type { Kinematics } from './kinematics.ts';

/** H-bot and CoreXY: two fixed motors share the belt that moves X and Y. */
export const hbot: Kinematics = {
  linear: true,
  toJoints: ([x, y, z, angle]) => [y - x, y + x, z, angle],
  toTool: ([a, b, z, angle]) => [(b - a) / 2, (a + b) / 2, z, angle],
  toolPerJoint: () => [
    [-0.5, 0.5, 0],
    [0.5, 0.5, 0],
    [0, 0, 1],
  ],
};

/** The travel that the two motors need to reach every corner. */
export function motorRangesOf(x: Range, y: Range): [Range, Range] {
  return [
    { min: y.min - x.max, max: y.max - x.min },
    { min: y.min + x.min, max: y.max + x.max },
  ];
}
