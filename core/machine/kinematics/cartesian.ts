import type { Kinematics } from './kinematics.ts';

export const cartesian: Kinematics = {
  linear: true,
  toJoints: (tool) => tool,
  toTool: (joints) => joints,
  toolPerJoint: () => [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};
