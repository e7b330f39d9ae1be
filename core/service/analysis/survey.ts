// What the analysis notes on its walk along the path: how far the cuts reach, and where tool changes and the approach lie.
import { stagesOf } from '../../control/job/stages.ts';
import type { FrameChange, Program } from '../../gcode/program.ts';
import { WORK_SYSTEMS, type StartState } from '../../gcode/start.ts';
import { POSE_SIZE } from '../../geometry/pose.ts';
import type { ToolPath } from '../../geometry/tool-path.ts';
import type { Profile } from '../../machine/profile.ts';
import type { Analysis, PlannedToolChange } from '../protocol/messages.ts';

/** Only a loop makes more, and they travel with every report of progress. */
const MAX_TOOL_CHANGES = 1000;

export class Survey {
  readonly #program: Program;
  readonly #start: StartState;
  readonly #toolChanges: (Omit<PlannedToolChange, 'distance'> & { readonly afterMoves: number })[] = [];
  /** The counts of moves whose distance is wanted, ascending, and the distances found so far. */
  readonly #counts: number[];
  readonly #distances: number[] = [];
  readonly #frames: readonly FrameChange[];
  readonly #low: [number, number, number] = [Infinity, Infinity, Infinity];
  readonly #high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  readonly #isSystemUsed = WORK_SYSTEMS.map(() => false);
  #frame = 0;
  #length = 0;

  constructor(program: Program, start: StartState, profile: Profile) {
    const { offsets, rotations, workSystem } = start;
    this.#program = program;
    this.#start = start;
    this.#frames = program.frames ?? [
      { afterMoves: 0, zero: offsets[workSystem], degrees: rotations?.[workSystem] ?? 0 },
    ];
    let waited = 0;
    for (const stage of stagesOf(program, profile)) {
      if (stage.kind !== 'event') continue;
      waited += stage.waitSeconds;
      if (stage.event.kind !== 'toolChange' || this.#toolChanges.length === MAX_TOOL_CHANGES) continue;
      const { tool, comment, line, afterMoves } = stage.event;
      this.#toolChanges.push({ tool, comment, line, afterMoves, waited });
    }
    const counts = [program.approach?.moves ?? 0, ...this.#toolChanges.map(({ afterMoves }) => afterMoves)];
    this.#counts = counts.sort((a, b) => a - b);
  }

  /** Takes the path's sections in order. */
  add({ points, distances, feeds, moves }: ToolPath): void {
    const { workSystems } = this.#program.moves;
    const firstMove = this.#program.approach?.moves ?? 0;
    for (let piece = 0; piece < moves.length; piece++) {
      const move = moves[piece];
      const found = this.#distances;
      while (found.length < this.#counts.length && this.#counts[found.length] <= move) found.push(distances[piece]);
      if (feeds[piece] === Infinity || move < firstMove) continue;
      while (this.#frame + 1 < this.#frames.length && this.#frames[this.#frame + 1].afterMoves <= move) this.#frame++;
      this.#isSystemUsed[workSystems[move]] = true;
      this.#include(points, POSE_SIZE * piece);
      this.#include(points, POSE_SIZE * (piece + 1));
    }
    this.#length = distances[moves.length];
  }

  finish(): Pick<Analysis, 'extent' | 'toolChanges' | 'approach'> {
    const { approach } = this.#program;
    const distanceAfter = (moves: number): number => this.#distances[this.#counts.indexOf(moves)] ?? this.#length;
    const workSystems = WORK_SYSTEMS.filter((_, index) => this.#isSystemUsed[index]);
    return {
      extent: workSystems.length > 0 ? { low: this.#low, high: this.#high, workSystems } : undefined,
      toolChanges: this.#toolChanges.map(({ afterMoves, ...change }) => ({
        ...change,
        distance: distanceAfter(afterMoves),
      })),
      approach: approach && { ...approach, distance: distanceAfter(approach.moves), start: this.#start },
    };
  }

  #include(points: Float64Array, at: number): void {
    const { zero, degrees } = this.#frames[this.#frame];
    const x = points[at] - zero[0];
    const y = points[at + 1] - zero[1];
    const cos = degrees === 0 ? 1 : Math.cos((degrees * Math.PI) / 180);
    const sin = degrees === 0 ? 0 : Math.sin((degrees * Math.PI) / 180);
    this.#stretch(0, x * cos + y * sin);
    this.#stretch(1, y * cos - x * sin);
    this.#stretch(2, points[at + 2] - zero[2]);
  }

  #stretch(axis: number, value: number): void {
    if (value < this.#low[axis]) this.#low[axis] = value;
    if (value > this.#high[axis]) this.#high[axis] = value;
  }
}
