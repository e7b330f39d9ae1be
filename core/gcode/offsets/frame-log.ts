// Where program zero lies along a program, for the work position on the screen.
import type { Pose } from '../../geometry/pose.ts';
import { MAX_FRAME_CHANGES } from '../limits.ts';
import type { FrameChange } from '../program.ts';

/** The one in force once so many moves are done, and during the next. */
export function frameAfter(frames: readonly FrameChange[], moves: number): FrameChange {
  let [low, high] = [0, frames.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frames[middle].afterMoves <= moves) low = middle;
    else high = middle;
  }
  return frames[low];
}

export class FrameLog {
  changes: FrameChange[] = [];
  /** The count of moves at the first change for which there was no room. */
  fullAfterMoves: number | undefined;
  readonly #moves: { readonly length: number };

  constructor(moves: { readonly length: number }) {
    this.#moves = moves;
  }

  /** Makes room where a job starts from a line. */
  restart(): void {
    this.changes = [];
    this.fullAfterMoves = undefined;
  }

  /** Of several changes between two moves, the last counts. */
  note(zero: Pose, degrees: number): void {
    if (this.fullAfterMoves !== undefined) return;
    const { changes } = this;
    const afterMoves = this.#moves.length;
    if (changes.at(-1)?.afterMoves === afterMoves) changes.pop();
    const last = changes.at(-1);
    if (last?.degrees === degrees && last.zero.every((value, axis) => value === zero[axis])) return;
    if (changes.length < MAX_FRAME_CHANGES) changes.push({ afterMoves, zero, degrees });
    else this.fullAfterMoves = afterMoves;
  }
}
