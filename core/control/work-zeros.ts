// The work offsets, the active work system, and whether A's zero can be trusted.
import type { WorkOffsets, WorkRotations, WorkSystem } from '../gcode/start.ts';
import { poseDistance, poseOf, ROTARY, subtractPoses, type Pose, type PoseAxis } from '../geometry/pose.ts';
import type { MachineStatus } from './status.ts';
import type { WorkState } from './work-state.ts';

const SAME_OFFSET_MM = 1e-11;

/** Anticlockwise about Z. */
export function turnedBy(degrees: number, pose: Pose): Pose {
  if (degrees === 0) return pose;
  const [x, y, z, a] = pose;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [x * cos - y * sin, x * sin + y * cos, z, a];
}

export class WorkZeros {
  offsets: WorkOffsets;
  rotations: WorkRotations;
  workSystem: WorkSystem;
  /** As it was before the last change of any. */
  undo: MachineStatus['offsetUndo'];
  /** Those in which A was set since its count may have been lost; undefined if it never was. */
  private rotaryChecked: Set<WorkSystem> | undefined;

  constructor({ offsets, rotations, workSystem }: WorkState) {
    this.offsets = offsets;
    this.rotations = rotations;
    this.workSystem = workSystem;
  }

  workPosition(tool: Pose, workSystem: WorkSystem): Pose {
    return turnedBy(-(this.rotations[workSystem] ?? 0), subtractPoses(tool, this.offsets[workSystem]));
  }

  /** Shifts the offset so that each of the axes reads `position` with the tool's tip at `tool`. */
  setPosition(workSystem: WorkSystem, axes: readonly PoseAxis[], position: number, tool: Pose): void {
    const rotation = this.rotations[workSystem] ?? 0;
    const reading = this.workPosition(tool, workSystem);
    const wanted = poseOf((axis) => (axes.includes(axis) ? position : reading[axis]));
    const shifted = subtractPoses(tool, turnedBy(rotation, wanted));
    // In a rotated system, a shift along its X or Y is one along both of the machine's.
    const shifts = rotation !== 0 && axes.some((axis) => axis < 2) ? [0, 1, ...axes] : axes;
    const old = this.offsets[workSystem];
    this.setOffset(
      workSystem,
      poseOf((axis) => (shifts.includes(axis) ? shifted : old)[axis]),
      rotation,
    );
    if (axes.includes(ROTARY)) this.rotaryChecked?.add(workSystem);
  }

  setOffset(workSystem: WorkSystem, offset: Pose, rotation: number): void {
    const before = { workSystem, offset: this.offsets[workSystem], rotation: this.rotations[workSystem] ?? 0 };
    // A second press of Zero must not use up the undo.
    if (rotation === before.rotation && poseDistance(offset, before.offset) < SAME_OFFSET_MM) return;
    this.undo = before;
    this.offsets = { ...this.offsets, [workSystem]: offset };
    const rotations = Object.entries({ ...this.rotations, [workSystem]: rotation });
    this.rotations = Object.fromEntries(rotations.filter(([, degrees]) => degrees !== 0));
  }

  /** A may have turned uncounted, which spoils its zero in every work system. */
  doubtRotary(): void {
    this.rotaryChecked = new Set();
  }

  isRotaryInDoubt(workSystem: WorkSystem): boolean {
    return this.rotaryChecked?.has(workSystem) === false;
  }
}
