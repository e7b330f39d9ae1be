// A leg's motion as plain blocks, for a drive that plans for itself. Plain data, in mm, degrees, seconds and machine
// coordinates.
import type { Plane } from '../../geometry/curve.ts';
import type { Pose } from '../../geometry/pose.ts';
import type { Vector } from '../../geometry/vector.ts';

/** A circle or a helix. Both ends are the same distance from the centre. */
export interface BlockArc {
  readonly centre: Vector;
  readonly plane: Plane;
  /** Radians, positive anticlockwise. At most half a turn, so that rounded ends cannot make another arc of it. */
  readonly sweep: number;
}

/** It has a length, starts where the one before it ends, and covers only moves with the same traits. */
export interface Block {
  readonly from: Pose;
  readonly to: Pose;
  /** Left out for a straight line. */
  readonly arc?: BlockArc;
  /**
   * Along the block, with a degree of A counted as a mm. Infinity for a rapid. The board slows to its own top speeds,
   * so it is below the programmed feed only where a joint's is lower in the profile.
   */
  readonly feed: number;
  /** The tool must come to rest at its end (G61.1, or a corner under G61), though the leg goes on. */
  readonly stops: boolean;
  /** The first of the moves that it covers, wholly or in part. */
  readonly firstMove: number;
  /** Along the program's path, as `JobProgress.distance` counts. */
  readonly fromDistance: number;
  /** The same where each move from `firstMove` on ends, those without length too. The last is the block's own end. */
  readonly endDistances: readonly number[];
}

export function endDistanceOf({ endDistances }: Block): number {
  return endDistances[endDistances.length - 1];
}

/** A later request may start anywhere from `executed` on, so before the end of an earlier answer. */
export interface BlockRequest {
  /** A distance along the path, which may lie in the middle of a move. The first block starts on the path there. */
  readonly from: number;
  /** The blocks end once this many moves are done: at the leg's end, or sooner for a single block. */
  readonly endMove: number;
  /** No later request starts before this distance. */
  readonly executed: number;
  /** The board's own $12, in mm; the profile's if left out. */
  readonly arcTolerance?: number;
  /** The board's own top speeds ($110 on), for each joint in mm/s; the profile's if left out. */
  readonly boardSpeeds?: readonly number[];
}

export interface BlockRun {
  /** Some tens or hundreds. None only if the run `isLast`. */
  readonly blocks: readonly Block[];
  /** It reaches the request's `endMove`. */
  readonly isLast: boolean;
  /** How often the check refused fitted blocks, and the path's own pieces took their place. */
  readonly fallbacks: number;
}
