// M6: the way to the change position and back, and what the operator changed while the job waited.
import { pointOf, ROTARY, type Pose } from '../geometry/pose.ts';
import { XY_LETTERS, Z, type Block } from './block.ts';
import { isCycle, isProbe } from './codes.ts';
import type { Probing } from './motion/probing.ts';
import type { Manner } from './motion/toolpath.ts';
import { SKIPPED } from './reading.ts';
import { isSamePlace } from './restart/past.ts';
import { WORK_SYSTEMS, type ToolChangeResult } from './start.ts';
import type { State } from './state.ts';
import { NOISE_MM } from './units.ts';

/** No corner is rounded, so the tool is clear before it crosses. */
const TO_HEIGHT: Manner = { pace: 'rapid', pathMode: 'exactPath', lock: undefined, footing: 'machine' };
const ACROSS: Manner = { ...TO_HEIGHT, footing: 'level' };

type Result = Omit<ToolChangeResult, 'position'> & { readonly position?: Pose };

export class ToolChanger {
  /** Set while the tool stands higher than the program left it. */
  lift: { readonly height: number; readonly afterMoves: number } | undefined;
  #count = 0;
  /** How many moves came before the end of the last change. */
  #changedAfter: number | undefined;
  readonly #results: ReadonlyMap<number, ToolChangeResult>;
  readonly #state: State;
  readonly #probing: Probing;

  constructor(state: State, probing: Probing) {
    this.#state = state;
    this.#probing = probing;
    this.#results = new Map(state.start.toolChangeResults?.map((result) => [result.index, result]));
  }

  change(block: Block): void {
    const { outputs, tools, toolLength, toolpath, frames, machine, start, findings, skipped } = this.#state;
    const { line } = block;
    const place = machine.toolChangePosition;
    const before = toolpath.pose;
    if (tools.selected === undefined) {
      if (start.manual) findings.fault(line, 'M6 needs the number of the tool to ask for, as in T2 M6');
      else findings.warn(line, 'no T word comes before this M6, so it asks for the same tool again; add one');
    }
    if (outputs.direction !== 'off') outputs.expectPower();
    outputs.turnSpindle('off', line);
    if (place) {
      if (this.#probing.openLetters !== 0) this.#probing.depend();
      this.#riseAndCross([place.x, place.y, place.z, before[ROTARY]], line);
    } else if (skipped?.mark?.moves === toolpath.moves.length) this.#riseClear(line);
    const height = toolpath.position[2];
    const index = skipped && !skipped.mark ? SKIPPED : this.#count++;
    tools.change(block, index);
    const result = this.#results.get(index) ?? this.#recall(index, line);
    const lengthOfTool = (): number => tools.toolOf(tools.current).offset[2];
    const lengthBefore = lengthOfTool();
    if (result) this.#take(result, line);
    toolLength.followSpindle(machine.toolSetter?.atEveryChange === true || lengthOfTool() !== lengthBefore);
    frames.refresh();
    if (place) {
      this.#riseAndCross([before[0], before[1], height, before[ROTARY]], line);
      this.#noteLift(before[2]);
    }
    this.#changedAfter = toolpath.moves.length;
  }

  /**
   * For the line that a job starts from. If the tool has only crossed since it was changed, its height is still the old
   * tool's, at which a longer one could be in the work.
   */
  clearNewTool(line: number): void {
    const { toolpath, machine } = this.#state;
    const { moves } = toolpath;
    if (this.#changedAfter === undefined || machine.toolChangePosition || toolpath.compensation) return;
    for (let move = this.#changedAfter; move < moves.length; move++) {
      if (moves.feedAt(move) < Infinity || moves.poseAfter(move)[2] !== toolpath.position[2]) return;
    }
    this.#riseClear(line);
  }

  /** For each move while there is a `lift`. Rapids may cross up there, and an absolute Z brings the tool down. */
  checkMove(block: Block): void {
    const { modes, toolpath, findings } = this.#state;
    const { lift } = this;
    const { motion, isIncremental } = modes;
    const isCut = motion !== 'rapid' && !isCycle(motion) && !isProbe(motion);
    const movesZ = block.has(Z) || isCycle(motion);
    const isUp = lift?.height === toolpath.position[2];
    if (isUp && !isCut && !movesZ) return;
    this.lift = undefined;
    if (!isUp) return;
    const isPlunge = movesZ && !block.hasAny(XY_LETTERS) && toolpath.moves.length > lift.afterMoves;
    const hazard = movesZ && isIncremental ? 'counts Z' : isCut && !isPlunge ? 'cuts' : undefined;
    if (hazard === undefined) return;
    const message = `the tool change has left the tool at its own height, and this move ${hazard} from up there`;
    findings.warn(block.line, `${message}; add G90 G0 and a Z before it`);
  }

  #riseClear(line: number): void {
    const { toolpath, start } = this.#state;
    const [x, y, z, angle] = toolpath.pose;
    const height = start.restart?.clearHeight ?? z;
    if (height <= z) return;
    this.#riseAndCross([x, y, height, angle], line);
    this.#noteLift(z);
  }

  #noteLift(fromHeight: number): void {
    const { position, moves } = this.#state.toolpath;
    const isLifted = position[2] > fromHeight || this.lift?.height === fromHeight;
    this.lift = isLifted ? { height: position[2], afterMoves: moves.length } : undefined;
  }

  /** Straight up to the pose's Z if the tool is lower, and then across. */
  #riseAndCross([x, y, z, angle]: Pose, line: number): void {
    const { toolpath } = this.#state;
    toolpath.standWhereToolIs();
    const [fromX, fromY, fromZ] = toolpath.position;
    const height = Math.max(z, fromZ);
    toolpath.step([fromX, fromY, height], toolpath.angle, line, TO_HEIGHT);
    toolpath.step([x, y, height], angle, line, ACROSS);
  }

  /**
   * What came of this change in the run that is resumed. If that ended in the middle of it, the operator may have set a
   * zero or a length already, so the present ones count.
   */
  #recall(index: number, line: number): Result | undefined {
    const { skipped, passes } = this.#state;
    if (!skipped?.past) return undefined;
    const place = { line, pass: passes.of(line) };
    if (isSamePlace(place, { line: skipped.endLine, pass: skipped.endPass })) return { ...skipped.past.left, index };
    const change = index === SKIPPED ? skipped.past.toolChanges.find((known) => isSamePlace(known, place)) : undefined;
    return change && { ...change, index };
  }

  #take({ index, position, offsets, rotations, tools: table }: Result, line: number): void {
    const { frames, tools, toolLength, toolpath, events, machine } = this.#state;
    const isZeroed = WORK_SYSTEMS.some((system) => offsets[system][2] !== frames.offsets[system][2]);
    this.#checkShift(offsets, line);
    if (position) {
      // The operator has made this move already. It only keeps the path in one piece.
      const curve = { kind: 'line', from: toolpath.position, to: pointOf(position) } as const;
      toolpath.add(curve, position[ROTARY], line, TO_HEIGHT);
    }
    if (position || index === SKIPPED) events.add({ kind: 'toolChanged', index }, line);
    frames.offsets = { ...offsets };
    frames.rotations = { ...rotations };
    tools.replaceTable(table ?? machine.tools ?? []);
    if (isZeroed) toolLength.noteZeroing();
    toolLength.reload();
  }

  /** The screen sets a zero without the program's G92, which would come on top of it. */
  #checkShift(offsets: ToolChangeResult['offsets'], line: number): void {
    const { frames, findings } = this.#state;
    const isMoved = (axis: number): boolean =>
      WORK_SYSTEMS.some((system) => offsets[system][axis] !== frames.offsets[system][axis]);
    if (!frames.isShiftFromTool || !frames.shift.some((mm, axis) => Math.abs(mm) > NOISE_MM && isMoved(axis))) return;
    const message = 'the G92 in force would shift the cut away from the zero that was just set';
    findings.fault(line, `${message}; remove the G92 and set the work zero instead, or measure the tool`);
  }
}
