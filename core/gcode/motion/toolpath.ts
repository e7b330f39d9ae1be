import type { Curve } from '../../geometry/curve.ts';
import { curveLength } from '../../geometry/flatten.ts';
import { pointOf, poseAt, ROTARY, type Pose } from '../../geometry/pose.ts';
import type { Vector } from '../../geometry/vector.ts';
import type { Passes } from '../flow/passes.ts';
import { LimitPassed, MAX_CONTROL_POINTS, MAX_MOVES } from '../limits.ts';
import type { Modes } from '../modes.ts';
import type { MoveList } from '../move-list.ts';
import type { Frames } from '../offsets/frames.ts';
import type { Outputs } from '../outputs.ts';
import type { FeedMeasure, Lock, PathMode } from '../program.ts';
import type { Footing } from '../reading.ts';
import { RESOLUTION_MM } from '../rounding.ts';
import type { Compensation } from './compensation.ts';
import type { FootingList } from './footing-list.ts';

/** How a move is made, where its line's modes do not decide. */
export interface Manner {
  readonly pace: 'rapid' | 'cut' | 'probe';
  /** The loosest that it may have. */
  readonly pathMode: PathMode;
  readonly lock: Lock | undefined;
  readonly footing?: Footing;
}

export const RAPID: Manner = { pace: 'rapid', pathMode: 'blend', lock: undefined };
export const CUT: Manner = { pace: 'cut', pathMode: 'blend', lock: undefined };

/** Follows the programmed point, and gives each curve its feed and traits. */
export class Toolpath {
  /** Under compensation the tool is beside it. */
  position: Vector;
  angle: number;
  compensation: Compensation | undefined;
  /** Compensation has moved the tool aside, and no move has brought it back. */
  isAside = false;
  /** Kept only for a height map. */
  footings: FootingList | undefined;
  readonly moves: MoveList;
  #controlPoints = 0;
  readonly #modes: Modes;
  readonly #frames: Frames;
  readonly #outputs: Outputs;
  readonly #passes: Passes;

  constructor(start: Pose, moves: MoveList, modes: Modes, frames: Frames, outputs: Outputs, passes: Passes) {
    this.position = pointOf(start);
    this.angle = start[ROTARY];
    this.moves = moves;
    this.#modes = modes;
    this.#frames = frames;
    this.#outputs = outputs;
    this.#passes = passes;
  }

  get pose(): Pose {
    return poseAt(this.position, this.angle);
  }

  /** After G40, gives up the way back to the programmed point. */
  standWhereToolIs(): void {
    if (this.isAside) this.position = pointOf(this.moves.poseAfter(this.moves.length));
    this.isAside = false;
  }

  /** A line that is part of a longer code, and is left out if it goes nowhere. */
  step(to: Vector, toAngle: number, line: number, manner: Manner): void {
    const from = this.position;
    if (!this.isAside && toAngle === this.angle && to.every((value, axis) => value === from[axis])) return;
    this.add({ kind: 'line', from, to }, toAngle, line, manner);
  }

  add(curve: Curve, toAngle: number, line: number, manner: Manner): void {
    if (this.compensation === undefined || curve.kind === 'nurbs') {
      this.#push(curve, curve, toAngle, line, manner);
      this.isAside = false;
    } else {
      const { corner, beside } = this.compensation.follow(curve, line, manner.pace === 'rapid');
      if (corner) this.#push(corner, curve, this.angle, line, manner);
      this.#push(beside, curve, toAngle, line, manner);
      this.isAside = true;
    }
    this.position = curve.to;
    this.angle = toAngle;
  }

  countControlPoints(count: number): void {
    this.#controlPoints += count;
    if (this.#controlPoints <= MAX_CONTROL_POINTS) return;
    throw new LimitPassed(`the program's splines have more than ${MAX_CONTROL_POINTS} control points; split it`);
  }

  #push(curve: Curve, programmed: Curve, toAngle: number, line: number, manner: Manner): void {
    if (this.moves.length === MAX_MOVES) {
      throw new LimitPassed(
        `the program makes more than ${MAX_MOVES} moves; look for a loop that never ends, or split it`,
      );
    }
    const modes = this.#modes;
    const fromAngle = this.angle;
    const isRapid = manner.pace === 'rapid';
    const feedMeasure = isRapid || toAngle === fromAngle ? 'mm' : this.#turningMeasure(programmed);
    const feed = isRapid ? Infinity : this.#feed(programmed, feedMeasure);
    const own = modes.isExactStopLine ? 'exactStop' : modes.pathMode;
    const pathMode = manner.pathMode === 'blend' || own === 'exactStop' ? own : manner.pathMode;
    const tolerance = pathMode === 'blend' ? modes.toleranceMm : undefined;
    const { workSystem } = this.#frames;
    const traits = this.#outputs.traitsOf(manner.pace === 'cut', manner.lock, line);
    this.footings?.set(this.moves.length, manner.footing, modes.isInverseTime);
    const pass = this.#passes.of(line);
    this.moves.push(
      { curve, fromAngle, toAngle, feed, feedMeasure, pathMode, tolerance, workSystem, line, pass },
      traits,
    );
  }

  /** As in LinuxCNC, F is along X, Y and Z if any of them moves, and else in degrees. */
  #turningMeasure(curve: Curve): FeedMeasure {
    if (this.#modes.isInverseTime) return 'moves';
    return curveLength(curve) < RESOLUTION_MM / 2 ? 'degrees' : 'mm';
  }

  #feed(curve: Curve, measure: FeedMeasure): number {
    const { feed, feedUnits, isInverseTime } = this.#modes;
    if (measure !== 'mm') return feed;
    // Under G93 a move of no length takes no time, and any feed will do.
    return feed * (isInverseTime ? curveLength(curve) || 1 : feedUnits.millimetres);
  }
}
