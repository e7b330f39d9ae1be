// Cuts a section of the path into blocks, each as long as the tolerance allows. Blocks end on the path's own vertices,
// so errors never add up. A block takes at most MAX_BLOCK_PIECES, and a search by doubling and halving finds its end.
import { PLANES } from '../../gcode/codes.ts';
import type { Moves } from '../../gcode/program.ts';
import type { Plane } from '../../geometry/curve.ts';
import { vertexAt } from '../../geometry/polyline.ts';
import { POSE_SIZE, poseDistance, ROTARY, type Pose } from '../../geometry/pose.ts';
import type { ToolPath } from '../../geometry/tool-path.ts';
import type { Profile } from '../../machine/profile.ts';
import { millimetresPerDegree } from '../../machine/rotary.ts';
import { BlockLimits } from './block-limits.ts';
import type { Block, BlockArc } from './block.ts';
import { fitArc, type ArcFit } from './fit-arc.ts';
import { fitsLine } from './fit-line.ts';
import { mergeableFrom, type Mergeable } from './mergeable.ts';

export const MAX_BLOCK_PIECES = 2048;
/** An arc takes about twice a line's characters, and more of the board's time. */
const MIN_ARC_GAIN = 1.5;
const MIN_ARC_PIECES = 3;
/** An arc has one feed, which its slowest direction limits. It ends before that holds the rest back by more. */
const MIN_SPEED_SHARE = 0.85;

export interface Board {
  readonly arcTolerance: number;
  readonly boardSpeeds?: readonly number[];
}

type ArcMiss = Exclude<ArcFit, BlockArc>;

interface Shape {
  readonly last: number;
  readonly arc?: BlockArc;
}

/** The furthest shape found that ends after `from` and by `limit`. */
function furthest(
  first: number,
  from: number,
  limit: number,
  fit: (last: number) => Shape | ArcMiss,
): Shape | undefined {
  let best: Shape | undefined;
  let [low, high] = [from, limit + 1];
  while (high - low > 1) {
    const last = high > limit ? Math.min(limit, 2 * low - first) : (low + high) >> 1;
    const shape = fit(last);
    if (shape === 'misses') high = last;
    else low = last;
    if (typeof shape !== 'string') best = shape;
  }
  return best;
}

export class Cutter {
  readonly #moves: Moves;
  readonly #limits: BlockLimits;
  readonly #mmPerDegree: number;
  readonly #arcTolerance: number;
  readonly #path: ToolPath;
  #mergeable: Mergeable = { end: 0 };

  constructor(path: ToolPath, moves: Moves, profile: Profile, { arcTolerance, boardSpeeds }: Board) {
    this.#path = path;
    this.#moves = moves;
    this.#limits = new BlockLimits(profile, boardSpeeds);
    this.#mmPerDegree = millimetresPerDegree(profile);
    this.#arcTolerance = arcTolerance;
  }

  /** The block that starts on vertex `first`, and the vertex on which it ends. Call it in the path's order. */
  cut(first: number): { block: Block; last: number } {
    if (first >= this.#mergeable.end) {
      this.#mergeable = mergeableFrom(this.#path, first, this.#moves, this.#arcTolerance);
    }
    const shape = this.#shapeFrom(first, this.#mergeable);
    return { block: this.blockOf(first, shape), last: shape.last };
  }

  blockOf(first: number, { last, arc }: Shape): Block {
    const { distances, feeds, moves } = this.#path;
    const [from, to] = [this.#poseAt(first), this.#poseAt(last)];
    const endDistances: number[] = [];
    for (let piece = first + 1; piece < last; piece++) {
      for (let move = moves[piece - 1]; move < moves[piece]; move++) endDistances.push(distances[piece]);
    }
    endDistances.push(distances[last]);

    let feed = feeds[first];
    // Along the path a degree has another length than the board gives it. The time stays the same.
    if (from[ROTARY] !== to[ROTARY]) {
      feed *= poseDistance(from, to) / poseDistance(vertexAt(this.#path, first), vertexAt(this.#path, last));
    }
    if (arc) feed = Math.min(feed, ...this.#limits.speedsOfArc(from, to, arc));
    else if (feed < Infinity) feed = Math.min(feed, this.#limits.speedOfLine(from, to));
    const line = {
      from,
      to,
      feed,
      stops: false,
      firstMove: moves[first],
      fromDistance: distances[first],
      endDistances,
    };
    return arc ? { ...line, arc } : line;
  }

  #shapeFrom(first: number, { end, programmed }: Mergeable): Shape {
    const path = this.#path;
    const piece = { last: first + 1 };
    if (end === piece.last) return piece;
    if (programmed) {
      // Equal parts, so that no sliver is left over.
      const parts = Math.ceil((end - first) / Math.min(MAX_BLOCK_PIECES, programmed.piecesInHalfTurn));
      const limit = first + Math.ceil((end - first) / parts);
      const fit = (last: number): Shape | ArcMiss => this.#arcTo(first, last, [programmed.plane]);
      const whole = fit(limit);
      const part = typeof whole === 'string' ? furthest(first, piece.last, limit, fit) : whole;
      if (part) return part;
    }
    const limit = Math.min(end, first + MAX_BLOCK_PIECES);
    const fitLine = (last: number): Shape | ArcMiss =>
      fitsLine(path, first, last, this.#mmPerDegree) ? { last } : 'misses';
    const line = furthest(first, piece.last, limit, fitLine) ?? piece;
    if (programmed || path.feeds[first] === Infinity) return line;

    const planes = Object.values(PLANES);
    const from = Math.max(line.last, first + MIN_ARC_PIECES - 1);
    const arc = furthest(first, from, limit, (last) => this.#arcTo(first, last, planes));
    const lengthOf = ({ last }: Shape): number => path.distances[last] - path.distances[first];
    return arc && lengthOf(arc) >= MIN_ARC_GAIN * lengthOf(line) ? arc : line;
  }

  #arcTo(first: number, last: number, planes: readonly Plane[]): Shape | ArcMiss {
    let miss: ArcMiss = 'misses';
    for (const plane of planes) {
      const arc = fitArc(this.#path, first, last, plane, this.#arcTolerance);
      if (arc === 'short') miss = arc;
      if (typeof arc === 'string') continue;
      const [from, to] = [this.#poseAt(first), this.#poseAt(last)];
      const speeds = this.#limits.speedsOfArc(from, to, arc);
      const fastest = Math.min(this.#path.feeds[first], Math.max(...speeds));
      if (Math.min(...speeds) >= MIN_SPEED_SHARE * fastest && this.#limits.holdsArc(from, arc)) return { last, arc };
    }
    return miss;
  }

  #poseAt(vertex: number): Pose {
    const { points } = this.#path;
    const p = POSE_SIZE * vertex;
    return [points[p], points[p + 1], points[p + 2], points[p + ROTARY] / this.#mmPerDegree];
  }
}
