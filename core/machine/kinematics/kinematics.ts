import type { Vector } from '../../geometry/vector.ts';

export interface Kinematics {
  /** Whether a straight tool path is straight in the joints too. */
  readonly linear: boolean;
  /** Holds a NaN for a point out of reach. */
  toJoints(tool: Vector): Vector;
  toTool(joints: Vector): Vector;
  /** Row i is the slope of the tool's coordinate i in each joint, at this tool position. */
  toolPerJoint(tool: Vector): readonly [Vector, Vector, Vector];
}
