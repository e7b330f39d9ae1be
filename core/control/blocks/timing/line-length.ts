import type { Moves } from '../../../gcode/program.ts';
import { SECONDS_PER_MINUTE } from '../../../gcode/units.ts';
import { POSE_AXES } from '../../../geometry/pose.ts';
import type { Block } from '../block.ts';
import { asWritten } from '../board.ts';

/** An S word with a usual full power of 1000. */
const POWER_BYTES = 4;

function wordLength(value: number): number {
  return 1 + String(asWritten(value)).length;
}

function motionOf({ arc, feed }: Block): number {
  return arc ? (arc.sweep < 0 ? 2 : 3) : Number(feed < Infinity);
}

/** The bytes of a block's line, its end included, where only the words that change are written. */
export function lineLengthOf(block: Block, before: Block | undefined, moves: Moves): number {
  const { from, to, arc, feed } = block;
  let bytes = 1;
  if (before === undefined || motionOf(block) !== motionOf(before)) bytes += 'G1'.length;
  if (arc && arc.plane[2] !== (before?.arc?.plane[2] ?? 2)) bytes += 'G17'.length;
  for (const axis of POSE_AXES) if (asWritten(to[axis]) !== asWritten(from[axis])) bytes += wordLength(to[axis]);
  if (arc) for (const axis of arc.plane.slice(0, 2)) bytes += wordLength(arc.centre[axis] - asWritten(from[axis]));
  if (feed < Infinity && feed !== before?.feed) bytes += wordLength(Math.round(10 * feed * SECONDS_PER_MINUTE) / 10);
  const power = moves.traitsAt(block.firstMove).laserPower;
  return power === (before ? moves.traitsAt(before.firstMove).laserPower : 0) ? bytes : bytes + POWER_BYTES;
}
