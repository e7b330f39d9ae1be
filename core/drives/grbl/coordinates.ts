// Between the profile's machine coordinates and the board's. The board's own offsets are allowed for, never changed.
//
// A reported position is rounded to steps and to the report's decimals. Whoever brings the tool to rest says where that
// was meant to be, and the position is exactly that until the tool moves again.
import { INCHES } from '../../gcode/units.ts';
import {
  addPoses,
  POSE_AXES,
  poseOf,
  subtractPoses,
  ZERO_POSE,
  type Pose,
  type PoseAxis,
} from '../../geometry/pose.ts';
import type { GrblFigures } from '../../machine/connection/grbl-figures.ts';
import type { Report } from './replies.ts';

/** For a board that does not list its own: a belt drive's, the coarsest in common use. */
const ASSUMED_STEPS_PER_MM = 40;

export class Coordinates {
  /** The profile's less the board's. */
  shift: Pose;
  private isConfigured = false;
  private mmPerUnit = 1;
  private steps = poseOf(() => 1 / ASSUMED_STEPS_PER_MM);
  private readonly axisCount: number;
  /** In the board's reporting units. */
  private reported: readonly number[] = ZERO_POSE;
  private offset: readonly number[] | undefined;
  private rest: { readonly reported: Pose; readonly exact: Pose } | undefined;
  /** From before an alarm. It stands for the position until the board's reports can be read again. */
  private earlier: Pose | undefined;

  constructor(axisCount: number, before?: Coordinates) {
    this.axisCount = axisCount;
    this.shift = before?.shift ?? ZERO_POSE;
    this.earlier = before?.isConfigured ? before.position : before?.earlier;
  }

  configure(figures: GrblFigures): void {
    this.mmPerUnit = figures.bit(13) ? INCHES.millimetres : 1;
    this.steps = poseOf((axis) => 1 / (figures.setting(100 + axis) || ASSUMED_STEPS_PER_MM));
    const { earlier } = this;
    this.isConfigured = true;
    this.earlier = undefined;
    if (!earlier) return;
    // A board that has restarted counts from 0, though the tool has stayed where it was.
    const isAtZero = this.inMillimetres(this.reported).every((mm) => Math.abs(mm) <= 2 * this.rounding);
    if (isAtZero) this.renumber(subtractPoses(earlier, this.position));
    else if (this.isAt(earlier)) this.settleAt(earlier);
  }

  note({ position, isWorkPosition, workOffset }: Report): void {
    const offset = (this.offset = workOffset ?? this.offset);
    if (!isWorkPosition) this.reported = position;
    else if (offset) this.reported = position.map((figure, axis) => figure + (offset[axis] ?? 0));
    const { rest, measured } = this;
    if (rest && POSE_AXES.some((axis) => Math.abs(rest.reported[axis] - measured[axis]) > 2 * this.rounding)) {
      this.rest = undefined;
    }
  }

  /** Call at a reset, which may change the offsets. */
  forgetOffset(): void {
    this.offset = undefined;
  }

  get isOffsetKnown(): boolean {
    return this.offset !== undefined;
  }

  /** What the board adds to a position that is given without G53. */
  get workOffset(): Pose {
    return this.inMillimetres(this.offset ?? ZERO_POSE);
  }

  /** As reported. */
  get measured(): Pose {
    return this.earlier ?? this.fromBoard(this.reported);
  }

  get position(): Pose {
    return this.rest?.exact ?? this.measured;
  }

  /** How far a report can be from the position that was asked for. */
  resolution(axis: PoseAxis): number {
    return this.steps[axis] + 2 * this.rounding;
  }

  isAt(pose: Pose): boolean {
    const { measured } = this;
    return POSE_AXES.every((axis) => Math.abs(measured[axis] - pose[axis]) <= this.resolution(axis));
  }

  settleAt(exact: Pose): void {
    this.rest = { reported: this.measured, exact };
  }

  /** The tool stays where it is, and is numbered anew. */
  renumber(by: Pose): void {
    const exact = addPoses(this.position, by);
    this.shift = addPoses(this.shift, by);
    this.settleAt(exact);
  }

  fromBoard(figures: readonly number[]): Pose {
    return addPoses(this.inMillimetres(figures), this.shift);
  }

  toBoard(pose: Pose): Pose {
    return subtractPoses(pose, this.shift);
  }

  speedOf({ feed }: Report): number {
    return (feed * this.mmPerUnit) / 60;
  }

  /** Half of a report's last decimal. */
  private get rounding(): number {
    return this.mmPerUnit === 1 ? 0.0005 : 0.00005 * INCHES.millimetres;
  }

  /** An axis that the profile lacks stays at 0, and degrees are never converted. */
  private inMillimetres(figures: readonly number[]): Pose {
    return poseOf((axis) => (axis < this.axisCount ? (figures[axis] ?? 0) * (axis < 3 ? this.mmPerUnit : 1) : 0));
  }
}
