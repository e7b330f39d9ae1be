// Whether one straight block can stand for some pieces of the path.
import { POSE_SIZE, poseNorm, ROTARY } from '../../geometry/pose.ts';
import type { ToolPath } from '../../geometry/tool-path.ts';
import { norm } from '../../geometry/vector.ts';
import { ROUNDING, SINGLE_PRECISION } from './board.ts';

/** A long piece is a wall and not a facet, and gains nothing by merging. It keeps to a share of its tolerance. */
const LONG_PIECE_MM = 5;
const LONG_PIECE_SHARE = 0.1;
/** Keeps the fit clear of what the check refuses. */
const USED_SHARE = 0.98;
/** Pieces in one line merge even where rounding takes all of the tolerance. */
const NOISE_MM = 1e-9;

/** How far a block may be from a piece, if writing the block and reading it can move it by `lostMm`. */
export function allowanceOf({ tolerances, distances, feeds }: ToolPath, piece: number, lostMm: number): number {
  const tolerance = USED_SHARE * tolerances[piece];
  const isKept = feeds[piece] === Infinity || distances[piece + 1] - distances[piece] > LONG_PIECE_MM;
  return Math.max(NOISE_MM, Math.min(tolerance - lostMm, isKept ? LONG_PIECE_SHARE * tolerance : Infinity));
}

/** The most by which the board's idea of a vertex differs from it. */
export function lossAt({ points }: ToolPath, vertex: number, mmPerDegree: number): number {
  const p = POSE_SIZE * vertex;
  const turn = points[p + ROTARY];
  return (
    ROUNDING * poseNorm(1, 1, 1, turn === 0 ? 0 : mmPerDegree) +
    SINGLE_PRECISION * (norm(points[p], points[p + 1], points[p + 2]) + Math.abs(turn))
  );
}

/** Each vertex is near the chord, and none lies behind the one before it. So the two can be walked side by side. */
export function fitsLine(path: ToolPath, first: number, last: number, mmPerDegree: number): boolean {
  const { points } = path;
  const [start, end] = [POSE_SIZE * first, POSE_SIZE * last];
  const chordX = points[end] - points[start];
  const chordY = points[end + 1] - points[start + 1];
  const chordZ = points[end + 2] - points[start + 2];
  const chordA = points[end + 3] - points[start + 3];
  const length = poseNorm(chordX, chordY, chordZ, chordA);
  const lost = Math.max(lossAt(path, first, mmPerDegree), lossAt(path, last, mmPerDegree));
  let shareBefore = 0;
  for (let vertex = first + 1; vertex < last; vertex++) {
    const p = POSE_SIZE * vertex;
    const x = points[p] - points[start];
    const y = points[p + 1] - points[start + 1];
    const z = points[p + 2] - points[start + 2];
    const a = points[p + 3] - points[start + 3];
    const share = (x * chordX + y * chordY + z * chordZ + a * chordA) / (length * length);
    if (!(share >= shareBefore && share <= 1)) return false;
    shareBefore = share;
    const gap = poseNorm(x - share * chordX, y - share * chordY, z - share * chordZ, a - share * chordA);
    if (gap > allowanceOf(path, vertex - 1, lost) || gap > allowanceOf(path, vertex, lost)) return false;
  }
  return true;
}
