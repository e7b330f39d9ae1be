// Blocks as a GRBL planner holds them: straight chords, each with the speeds and the acceleration that the axes allow.
import type { Moves } from '../../../gcode/program.ts';
import { poseDistance, poseNorm, poseOf, scalePose, subtractPoses, type Pose } from '../../../geometry/pose.ts';
import { norm } from '../../../geometry/vector.ts';
import { kinematicsOf } from '../../../machine/kinematics/index.ts';
import type { Profile } from '../../../machine/profile.ts';
import { endDistanceOf, type Block } from '../block.ts';
import { asWritten, boardFiguresOf, chordEndsOf } from '../board.ts';
import { lineLengthOf } from './line-length.ts';

/** The board goes no slower than 1 mm/min. */
const MIN_SPEED = 1 / 60;
/** It takes a corner whose cosine is this near to 1 or -1 for straight on, or for a reversal. */
const COSINE_SLACK = 1e-6;

/** A limit along a direction, and the joint that sets it. */
export interface Bound {
  readonly value: number;
  readonly joint: number;
}

/** Lengths and speeds count a degree as a mm, as the board does. */
export interface Chord {
  readonly block: Block;
  readonly length: number;
  /** The share of the length that is in X, Y and Z. */
  readonly toolShare: number;
  /** Along the program's path. */
  readonly fromDistance: number;
  readonly toDistance: number;
  readonly speed: number;
  readonly topSpeed: Bound;
  readonly acceleration: Bound;
  /** The square of the highest speed at its start. */
  readonly cornerSquare: number;
  /** The board takes it only once all before it are done. */
  readonly followsStop: boolean;
  /** Of the block's line, on the first of its chords; else 0. */
  readonly bytes: number;
}

function boundAlong(slopes: Pose, { joints }: Profile, limit: 'maxVelocity' | 'maxAcceleration'): Bound {
  let [value, joint] = [Infinity, 0];
  for (let i = 0; i < joints.length; i++) {
    const most = joints[i][limit] / Math.abs(slopes[i]);
    if (most >= value) continue;
    value = most;
    joint = i;
  }
  return { value, joint };
}

/** Junction deviation: the speed on a circle that touches both chords, and passes the corner at that distance. */
function cornerSquareOf(before: Pose, after: Pose, deviation: number, profile: Profile): number {
  const [sizeBefore, sizeAfter] = [poseNorm(...before), poseNorm(...after)];
  const turn = poseOf((joint) => after[joint] / sizeAfter - before[joint] / sizeBefore);
  const turnSize = poseNorm(...turn);
  const cosine = 1 - turnSize ** 2 / 2;
  if (cosine > 1 - COSINE_SLACK) return Infinity;
  if (cosine < COSINE_SLACK - 1) return 0;
  const halfCosine = Math.sqrt((1 + cosine) / 2);
  const acceleration = turnSize * boundAlong(turn, profile, 'maxAcceleration').value;
  return (acceleration * deviation * halfCosine) / (1 - halfCosine) / (sizeBefore * sizeAfter);
}

/** The chords of one leg. */
export function* chordsOf(blocks: Iterable<Block>, moves: Moves, profile: Profile): Generator<Chord, void> {
  const { toJoints } = kinematicsOf(profile);
  const { junctionDeviation, arcTolerance } = boardFiguresOf(profile);
  let blockBefore: Block | undefined;
  let before: { readonly slopes: Pose; readonly speed: number } | undefined;
  let wasScaled: boolean | undefined;
  let wasLocked: boolean | undefined;
  let followsStop = false;
  for (const block of blocks) {
    const { laserPower, scalesWithSpeed, lock } = moves.traitsAt(block.firstMove);
    // An override acts on all that the board holds, so locked moves go by themselves.
    followsStop ||= wasLocked === (lock === 'none');
    wasLocked = lock !== 'none';
    // The board comes to rest to change between M3 and M4, but not for a new power.
    if (laserPower > 0) [followsStop, wasScaled] = [followsStop || wasScaled === !scalesWithSpeed, scalesWithSpeed];
    const ends = chordEndsOf(block, arcTolerance);
    const step = (endDistanceOf(block) - block.fromDistance) / ends.length;
    let from = poseOf((axis) => asWritten(block.from[axis]));
    for (const [index, to] of ends.entries()) {
      const length = poseDistance(from, to);
      if (length === 0) continue;
      const slopes = scalePose(subtractPoses(toJoints(to), toJoints(from)), 1 / length);
      const topSpeed = boundAlong(slopes, profile, 'maxVelocity');
      const speed = Math.max(MIN_SPEED, Math.min(block.feed, topSpeed.value));
      const corner = before && !followsStop ? cornerSquareOf(before.slopes, slopes, junctionDeviation, profile) : 0;
      yield {
        block,
        length,
        toolShare: norm(to[0] - from[0], to[1] - from[1], to[2] - from[2]) / length,
        fromDistance: block.fromDistance + index * step,
        toDistance: index === ends.length - 1 ? endDistanceOf(block) : block.fromDistance + (index + 1) * step,
        speed,
        topSpeed,
        acceleration: boundAlong(slopes, profile, 'maxAcceleration'),
        cornerSquare: Math.min(corner, speed ** 2, (before?.speed ?? 0) ** 2),
        followsStop,
        bytes: blockBefore === block ? 0 : lineLengthOf(block, blockBefore, moves),
      };
      [from, before, blockBefore, followsStop] = [to, { slopes, speed }, block, false];
    }
    followsStop ||= block.stops;
  }
}
