// A job's way through one reading of its program: the stages in turn, the motion, and where the tool has got to.
import { frameAfter } from '../../gcode/offsets/frame-log.ts';
import type { FrameChange, Lock, ProgramEvent } from '../../gcode/program.ts';
import { WORK_SYSTEMS, type Place, type WorkSystem } from '../../gcode/start.ts';
import { traitsAt } from '../../gcode/traits.ts';
import type { BaseDrive } from '../drive.ts';
import type { LegFollower } from '../motion.ts';
import type { JobOutline } from './outline.ts';
import type { Stage } from './stages.ts';

export class Course {
  readonly outline: JobOutline;
  readonly follower: LegFollower;
  /** Undefined until the present stage has begun. */
  stageStartedAt: number | undefined;
  private readonly drive: BaseDrive;
  private stageIndex = 0;
  /** The moves of the legs that are finished. */
  private movesDone: number;
  private lastEvent: ProgramEvent | undefined;

  constructor(outline: JobOutline, drive: BaseDrive, follower: LegFollower) {
    this.outline = outline;
    this.drive = drive;
    this.follower = follower;
    this.movesDone = outline.startMoves;
  }

  get stage(): Stage | undefined {
    return this.outline.stages[this.stageIndex];
  }

  /** From the start of a tap's way in to the end of its way out. */
  get isTapping(): boolean {
    const isInLeg = this.stage?.kind === 'leg' && this.stageStartedAt !== undefined;
    const next = this.lockOf(this.movesDone);
    return this.lockOf(this.movesDone - 1) === 'tapIn' || (isInLeg && (next === 'tapIn' || next === 'tapOut'));
  }

  beginStage(stage: Stage, now: number): void {
    this.stageStartedAt = now;
    const probe = this.lastEvent?.kind === 'probe' ? this.lastEvent : undefined;
    if (stage.kind === 'leg') this.follower.beginLeg(stage.endMove, this.nextLegEnd(), probe);
    else this.lastEvent = stage.event;
  }

  finishStage(stage: Stage): void {
    this.stageIndex++;
    this.stageStartedAt = undefined;
    if (stage.kind === 'event') return;
    this.movesDone = stage.endMove;
    // The drive has switched for every move that has a length, but the last may have none.
    this.drive.setOutputs({ digital: traitsAt(this.outline.traits.runs, stage.endMove - 1).outputs });
  }

  /** Whether the tool stands at the bottom of a tapped hole, and has nothing to take it out. */
  isStuckInTap(now: number): boolean {
    return this.lockOf(this.movesDone - 1) === 'tapIn' && this.lastMove(now) < this.movesDone;
  }

  /** Whether the overrides count as 100 % where the tool is, or is about to go. */
  areOverridesLocked(now: number): boolean {
    const isInLockedMove = this.stage?.kind === 'leg' && this.lockOf(this.moveInHand(now)) !== 'none';
    return isInLockedMove || this.isTapping;
  }

  distance(now: number): number {
    return this.follower.progressAt(now)?.distance ?? this.outline.startDistance;
  }

  /** Of the event or the move that began last. Loops and subroutines go back, so that need not be the highest. */
  place(now: number): Place {
    const move = this.lastMove(now);
    const { lastEvent } = this;
    const { lines, passes, approach } = this.outline;
    if (lastEvent && lastEvent.afterMoves > move) return { line: lastEvent.line, pass: lastEvent.pass };
    if (move >= 0) return { line: lines[move], pass: passes?.[move] || undefined };
    return { line: approach?.line ?? 1, pass: approach?.pass };
  }

  /** That of the move in hand; undefined before the first. */
  workSystem(now: number): WorkSystem | undefined {
    return WORK_SYSTEMS[this.outline.workSystems[this.lastMove(now)]];
  }

  /** That of the first cut after this tool change, or without one, of the next move; undefined after the last. */
  workSystemAfter(toolChange: number): WorkSystem | undefined {
    const { toolWorkSystems, workSystems } = this.outline;
    return WORK_SYSTEMS[toolWorkSystems.get(toolChange) ?? workSystems[this.movesDone]];
  }

  /** That of the move in hand; undefined before the first. */
  frame(now: number): FrameChange | undefined {
    const move = this.lastMove(now);
    return move < 0 ? undefined : frameAfter(this.outline.frames, move);
  }

  /** Between legs, the next one. */
  moveInHand(now: number): number {
    return Math.max(this.movesDone, this.lastMove(now));
  }

  lineOf(stage: Stage): number {
    return stage.kind === 'event' ? stage.event.line : this.outline.lines[this.movesDone];
  }

  /** The move in hand, or at rest the one before; -1 before the first. */
  private lastMove(now: number): number {
    return this.follower.progressAt(now)?.move ?? this.outline.startMoves - 1;
  }

  private lockOf(move: number): Lock {
    return traitsAt(this.outline.traits.runs, move).lock;
  }

  private nextLegEnd(): number | undefined {
    const { stages } = this.outline;
    for (let index = this.stageIndex + 1; index < stages.length; index++) {
      const stage = stages[index];
      if (stage.kind === 'leg') return stage.endMove;
    }
    return undefined;
  }
}
