// A program's blocks, a run at a time. Each run looks at a bounded part of the path, so a whole job takes linear time.
import type { Moves } from '../../gcode/program.ts';
import type { ToolPath } from '../../geometry/tool-path.ts';
import type { Profile } from '../../machine/profile.ts';
import { AS_PROGRAMMED, type Route } from '../../planner/route.ts';
import { unlessRejected } from '../../planner/verifier/rejection.ts';
import { endDistanceOf, type Block, type BlockRequest, type BlockRun } from './block.ts';
import { boardFiguresOf } from './board.ts';
import { Cutter, MAX_BLOCK_PIECES, type Board } from './cutter.ts';
import { verifyBlocks } from './verify.ts';

const RUN_BLOCKS = 200;
/** A run ends after this many pieces too, which take some tens of milliseconds. */
const RUN_PIECES = 8 * MAX_BLOCK_PIECES;
/** Less of the path than this is no motion. */
const SAME_DISTANCE = 1e-7;

export class BlockSource {
  readonly #route: Route;
  readonly #moves: Moves;
  readonly #profile: Profile;

  /** The route gives the path and its distances; `profile` the limits, of which nothing is set aside for backlash. */
  constructor(route: Route, moves: Moves, profile: Profile) {
    this.#route = route;
    this.#moves = moves;
    this.#profile = profile;
  }

  run({ from, endMove, executed, arcTolerance, boardSpeeds }: BlockRequest): BlockRun {
    const board = { arcTolerance: arcTolerance ?? boardFiguresOf(this.#profile).arcTolerance, boardSpeeds };
    const route = this.#route;
    route.forgetBefore(executed);
    const blocks: Block[] = [];
    let [pieces, fallbacks] = [0, 0];
    while (!this.#hasDone(endMove, from)) {
      if (blocks.length >= RUN_BLOCKS || pieces >= RUN_PIECES) return { blocks, isLast: false, fallbacks };
      const reach = route.reach(from, Infinity, 2 * MAX_BLOCK_PIECES);
      const barred = route.firstBarred(from, reach.distance, { ...AS_PROGRAMMED, untilMove: endMove });
      const end = Math.min(reach.distance, barred);
      if (end - from < SAME_DISTANCE / 2) {
        from = end;
        continue;
      }
      const path = route.slice(from, end, AS_PROGRAMMED);
      const isWhole = reach.mustStop || barred < Infinity;
      const cut = this.#cut(path, isWhole, RUN_BLOCKS - blocks.length, board);
      const last = cut.blocks[cut.blocks.length - 1];
      from = endDistanceOf(last);
      const stops = reach.mustStop && from === reach.distance && !this.#hasDone(endMove, from);
      blocks.push(...cut.blocks.with(-1, { ...last, stops }));
      pieces += cut.pieces;
      if (cut.isFallback) fallbacks++;
    }
    return { blocks, isLast: true, fallbacks };
  }

  #hasDone(endMove: number, distance: number): boolean {
    const route = this.#route;
    if (endMove === 0 || route.hasFinished(this.#moves.length, distance + SAME_DISTANCE / 2)) return true;
    const next = route.reach(distance, Infinity, 2).distance;
    return route.firstBarred(distance, next, { ...AS_PROGRAMMED, untilMove: endMove }) <= distance + SAME_DISTANCE / 2;
  }

  /** Where the path goes on beyond `path`, no block starts so late that the end of `path` could cut it short. */
  #cut(
    path: ToolPath,
    isWhole: boolean,
    mostBlocks: number,
    board: Board,
  ): { blocks: Block[]; pieces: number; isFallback: boolean } {
    const cutter = new Cutter(path, this.#moves, this.#profile, board);
    const verified = (blocks: Block[]): Block[] => {
      verifyBlocks(blocks, path, this.#moves, this.#profile, board.arcTolerance);
      return blocks;
    };
    const lastStart = path.feeds.length - (isWhole ? 1 : MAX_BLOCK_PIECES);
    const fitted: Block[] = [];
    let pieces = 0;
    do {
      const { block, last } = cutter.cut(pieces);
      fitted.push(block);
      pieces = last;
    } while (pieces <= lastStart && fitted.length < mostBlocks);
    if (unlessRejected(() => verified(fitted))) return { blocks: fitted, pieces, isFallback: false };
    const plain = Array.from({ length: pieces }, (_, piece) => cutter.blockOf(piece, { last: piece + 1 }));
    return { blocks: verified(plain), pieces, isFallback: true };
  }
}
