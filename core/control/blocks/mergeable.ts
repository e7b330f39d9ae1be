// Which pieces of the path may share a block, whatever their shape.
import { radiusAt } from '../../gcode/motion/arcs.ts';
import type { Moves, Traits } from '../../gcode/program.ts';
import type { Plane } from '../../geometry/curve.ts';
import { POSE_SIZE } from '../../geometry/pose.ts';
import type { ToolPath } from '../../geometry/tool-path.ts';
import { chordCountOf } from './board.ts';

/** Feeds that were worked out, as under G93 or with A, differ by this share though they are meant to be the same. */
const FEED_NOISE = 1e-6;
/** The cosine of a little more than a right angle, so that the steps of a rounded slope still merge. */
const TURNING_BACK = -0.01;

export interface Mergeable {
  /** The vertex on which the pieces end. */
  readonly end: number;
  /** Set if they are one arc of the program, which stays an arc of its own. */
  readonly programmed?: { readonly plane: Plane; readonly piecesInHalfTurn: number };
}

function areSameTraits(a: Traits, b: Traits): boolean {
  const isSameBeam = a.laserPower === b.laserPower && a.scalesWithSpeed === b.scalesWithSpeed;
  return isSameBeam && a.lock === b.lock && a.outputs === b.outputs;
}

/** The tip of a spur or a reversal is kept however small it is. */
function turnsBackAt({ points, distances }: ToolPath, vertex: number): boolean {
  let dot = 0;
  for (let p = POSE_SIZE * vertex; p < POSE_SIZE * (vertex + 1); p++) {
    dot += (points[p] - points[p - POSE_SIZE]) * (points[p + POSE_SIZE] - points[p]);
  }
  return dot < TURNING_BACK * (distances[vertex] - distances[vertex - 1]) * (distances[vertex + 1] - distances[vertex]);
}

/** An arc of which the board would make a single chord counts as a short line. */
function programmedArcAt(path: ToolPath, piece: number, moves: Moves, arcTolerance: number): Mergeable['programmed'] {
  if (path.moves[piece + 1] !== path.moves[piece]) return undefined;
  const { curve, fromAngle, toAngle } = moves.get(path.moves[piece]);
  if (curve.kind !== 'arc' || fromAngle !== toAngle) return undefined;
  const { from, centre, plane, sweep } = curve;
  const radius = radiusAt(from, centre, plane);
  if (chordCountOf(radius, sweep, arcTolerance) < 2) return undefined;
  // The first piece may be a part of one.
  const [u, v] = [POSE_SIZE * (piece + 1) + plane[0], POSE_SIZE * (piece + 1) + plane[1]];
  const { points } = path;
  const chord = Math.hypot(points[u + POSE_SIZE] - points[u], points[v + POSE_SIZE] - points[v]);
  const step = 2 * Math.asin(Math.min(1, chord / (2 * radius)));
  return { plane, piecesInHalfTurn: Math.max(2, Math.ceil((0.9999 * Math.PI) / step) - 1) };
}

export function mergeableFrom(path: ToolPath, first: number, moves: Moves, arcTolerance: number): Mergeable {
  const { feeds } = path;
  const programmed = programmedArcAt(path, first, moves, arcTolerance);
  const traits = moves.traitsAt(path.moves[first]);
  const joins = (piece: number): boolean => {
    if (turnsBackAt(path, piece)) return false;
    if (path.moves[piece] === path.moves[piece - 1]) return true;
    return (
      programmed === undefined &&
      (feeds[piece] === feeds[first] || Math.abs(feeds[piece] / feeds[first] - 1) <= FEED_NOISE) &&
      areSameTraits(traits, moves.traitsAt(path.moves[piece])) &&
      programmedArcAt(path, piece, moves, arcTolerance) === undefined
    );
  };
  let end = first + 1;
  while (end < feeds.length && joins(end)) end++;
  return { end, programmed };
}
