// Divides a program into the runs that a method plans. The papers know one feed and one curve, so the tool stops where the
// feed changes, and at any corner that the fitter does not round.
import type { Moves } from '../../gcode/program.ts';
import { endDirections } from '../../geometry/direction.ts';
import { endOf, startOf, vertexAt } from '../../geometry/polyline.ts';
import { pointOf } from '../../geometry/pose.ts';
import { finestTolerance, slicePath, type ToolPath } from '../../geometry/tool-path.ts';
import { radiansBetween } from '../../geometry/vector.ts';
import type { Overrides, Route } from '../../planner/route.ts';
import type { Run } from '../pipeline.ts';
import { partOfBlock, type Cut } from './part-of-block.ts';

/** A run is planned, verified and sent whole, with a span for each period, so it is at most this long at its feed. */
const MAX_PERIODS = 60_000;
const MAX_PIECES = 65_536;
const FIRST_PIECES = 16;

export interface RunOnPath extends Run {
  readonly path: ToolPath;
}

/** The first piece of a new feed, or after too sharp a corner. */
function firstBreak({ feeds, moves: indices }: ToolPath, moves: Moves, maxCorner: number): number | undefined {
  for (let piece = 1; piece < feeds.length; piece++) {
    if (indices[piece] === indices[piece - 1]) continue;
    const [before, after] = [piece - 1, piece].map((i) => endDirections(moves.get(indices[i]).curve));
    if (feeds[piece] !== feeds[0] || !(radiansBetween(before[1], after[0]) < maxCorner)) return piece;
  }
  return undefined;
}

function pathOfRun(route: Route, moves: Moves, from: number, overrides: Overrides, maxCorner: number): ToolPath {
  const { period, joints } = route.profile;
  const topSpeed = Math.max(...joints.map((joint) => joint.maxVelocity));
  let furthest = Infinity;
  // Most runs are one block, so the look ahead starts short.
  for (let pieces = FIRST_PIECES; ; pieces *= 4) {
    const { distance, mustStop } = route.reach(from, furthest, pieces);
    const open = Math.min(distance, route.firstBarred(from, distance, overrides));
    const seen = route.slice(from, open, overrides);
    furthest = from + Math.min(seen.feeds[0], topSpeed) * MAX_PERIODS * period;
    const path = open > furthest ? slicePath(seen, from, furthest) : seen;
    const end = firstBreak(path, moves, maxCorner);
    if (end !== undefined) return slicePath(path, from, path.distances[end]);
    if (path === seen && (mustStop || open < distance)) return path;
    if (open < furthest && pieces < MAX_PIECES) continue;
    const lastBlock = path.moves.indexOf(path.moves[path.moves.length - 1]);
    return lastBlock > 0 ? slicePath(path, from, path.distances[lastBlock]) : path;
  }
}

/** From rest at the distance `from`, where the overrides must not bar the way. */
export function nextRun(route: Route, moves: Moves, from: number, overrides: Overrides, maxCorner: number): RunOnPath {
  const path = pathOfRun(route, moves, from, overrides, maxCorner);
  const [start, end] = [0, path.feeds.length].map((vertex) => pointOf(vertexAt(path, vertex)));
  const [startCut, endCut] = [startOf(path), endOf(path)].map((distance, i): Cut | undefined => {
    const lengthLeft = route.lengthLeftInMove(distance);
    return lengthLeft > 0 ? { point: i === 0 ? start : end, lengthLeft } : undefined;
  });
  const indices = [...new Set(path.moves)];
  const blocks = indices.flatMap((index, i) => {
    const cuts = [i === 0 ? startCut : undefined, i === indices.length - 1 ? endCut : undefined] as const;
    return partOfBlock(moves.get(index).curve, ...cuts) ?? [];
  });
  return {
    // A sliver at the very end of a curved block is as good as straight.
    blocks: blocks.length > 0 ? blocks : [{ kind: 'line', from: start, to: end }],
    feed: path.feeds[0],
    tolerance: finestTolerance(path),
    from: start,
    to: end,
    path,
  };
}
