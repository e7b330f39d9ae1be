// From program coordinates to the machine's, in LinuxCNC's order:
//   machine = tool offset + work zero + (turned by the work system's rotation) (shifts + (turned by G68) program).
// That is one turn about Z and one translation, which `refresh` works out after each change.
import { addPoses, poseAt, ROTARY, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import { add, ORIGIN, subtract, type Vector } from '../../geometry/vector.ts';
import type { StartState, WorkSystem } from '../start.ts';
import { RADIANS_PER_DEGREE } from '../syntax/arithmetic.ts';
import type { FrameLog } from './frame-log.ts';

/** Anticlockwise about Z. Quarter turns are exact, so that a move along one axis stays along one. */
export function turned([x, y, z]: Vector, degrees: number): Vector {
  const exact = (ratio: number): number => (degrees % 90 === 0 ? Math.round(ratio) : ratio);
  const cos = exact(Math.cos(degrees * RADIANS_PER_DEGREE));
  const sin = exact(Math.sin(degrees * RADIANS_PER_DEGREE));
  return [x * cos - y * sin + 0, x * sin + y * cos + 0, z];
}

export function turnedPose([x, y, z, a]: Pose, degrees: number): Pose {
  return poseAt(turned([x, y, z], degrees), a);
}

export class Frames {
  workSystem: WorkSystem;
  offsets: Record<WorkSystem, Pose>;
  rotations: Partial<Record<WorkSystem, number>>;
  /** G92, and G52 where that is the same thing. */
  shift = ZERO_POSE;
  /** A G92 has had a part in it, so it holds only with the work zero that it was counted from. */
  isShiftFromTool = false;
  /** What G92.3 brings back. */
  storedShift = ZERO_POSE;
  /** Fanuc's G52. */
  localShift = ZERO_POSE;
  toolOffset = ORIGIN;
  /** G68, about a point in the coordinates that held before it. */
  pivot: { readonly centre: Vector; readonly degrees: number } | undefined;

  /** Program zero in machine coordinates, and how far the program is turned about it. */
  zero = ZERO_POSE;
  degrees = 0;
  readonly log: FrameLog;

  constructor({ workSystem, offsets, rotations }: StartState, log: FrameLog) {
    this.log = log;
    this.workSystem = workSystem;
    this.offsets = { ...offsets };
    this.rotations = { ...rotations };
    this.refresh();
  }

  refresh(): void {
    const { pivot, workSystem } = this;
    const rotation = this.rotations[workSystem] ?? 0;
    const swing = pivot ? subtract(pivot.centre, turned(pivot.centre, pivot.degrees)) : ORIGIN;
    const shifts = addPoses(addPoses(this.shift, this.localShift), poseAt(swing, 0));
    this.zero = addPoses(addPoses(this.offsets[workSystem], turnedPose(shifts, rotation)), poseAt(this.toolOffset, 0));
    this.degrees = (rotation + (pivot?.degrees ?? 0)) % 360;
    this.log.note(this.zero, this.degrees);
  }

  toMachine(point: Vector): Vector {
    const [x, y, z] = this.zero;
    return add([x, y, z], turned(point, this.degrees));
  }

  toProgram(point: Vector): Vector {
    const [x, y, z] = this.zero;
    return turned(subtract(point, [x, y, z]), -this.degrees);
  }

  poseInProgram([x, y, z, a]: Pose): Pose {
    return poseAt(this.toProgram([x, y, z]), a - this.zero[ROTARY]);
  }
}
