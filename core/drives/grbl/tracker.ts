// Which of the blocks on the board the tool is in. Stock Grbl does not say, and an `ok` only means that it has room.
//
// Invariant: the place is never ahead of the tool. Of the places that fit a report, it is the first from the last place
// on, so where a path retraces itself it may lag; a restart from there only cuts air.
import { endDistanceOf, type Block } from '../../control/blocks/block.ts';
import { POSE_AXES, poseDistance, poseOf, ROTARY, type Pose } from '../../geometry/pose.ts';
import type { Ticket } from './channel.ts';

/** A block leaves the planner while up to this many pieces of motion still wait for their steps: 6 on Grbl, 10 on grblHAL. */
const STEP_SEGMENTS = 12;

export interface Progress {
  readonly distance: number;
  readonly move: number;
}

interface Entry {
  readonly block: Block;
  readonly ticket: Ticket;
  readonly length: number;
  readonly seconds: number;
}

function radiusOf({ from }: Block, { centre, plane: [u, v] }: NonNullable<Block['arc']>): number {
  return Math.hypot(from[u] - centre[u], from[v] - centre[v]);
}

function lengthOf(block: Block): number {
  const { from, to, arc } = block;
  if (!arc) return poseDistance(from, to);
  const rise = to[arc.plane[2]] - from[arc.plane[2]];
  return Math.hypot(radiusOf(block, arc) * arc.sweep, rise, to[ROTARY] - from[ROTARY]);
}

function pointOn(block: Block, share: number): Pose {
  const { from, to, arc } = block;
  if (share === 1) return to;
  const straight = poseOf((axis) => from[axis] + share * (to[axis] - from[axis]));
  if (!arc || share === 0) return straight;
  const { centre, plane, sweep } = arc;
  const [u, v] = plane;
  const angle = Math.atan2(from[v] - centre[v], from[u] - centre[u]) + share * sweep;
  const radius = radiusOf(block, arc);
  const [atU, atV] = [centre[u] + radius * Math.cos(angle), centre[v] + radius * Math.sin(angle)];
  return poseOf((axis) => (axis === u ? atU : axis === v ? atV : straight[axis]));
}

/** Near the point, as a share of the block. */
function shareNear(block: Block, point: Pose, { length }: Entry): number {
  const { from, to, arc } = block;
  const along = (start: Pose, end: Pose): number =>
    POSE_AXES.reduce<number>((sum, axis) => sum + (point[axis] - start[axis]) * (end[axis] - start[axis]), 0) /
    poseDistance(start, end) ** 2;
  const clamped = (share: number): number => Math.max(0, Math.min(1, share || 0));
  if (!arc) return clamped(along(from, to));
  const { centre, plane, sweep } = arc;
  const [u, v, normal] = plane;
  const middle = Math.atan2(from[v] - centre[v], from[u] - centre[u]) + sweep / 2;
  const turn = Math.atan2(point[v] - centre[v], point[u] - centre[u]) - middle;
  const byAngle = 0.5 + (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))) / sweep;
  // On a steep helix the height tells more than the angle.
  const byRise = [normal, ROTARY].reduce((sum, axis) => sum + (point[axis] - from[axis]) * (to[axis] - from[axis]), 0);
  return clamped((byAngle * (radiusOf(block, arc) * sweep) ** 2 + byRise) / length ** 2);
}

export class Tracker {
  /** The block in hand, and those after it. */
  private entries: Entry[] = [];
  private share = 0;
  private readonly tolerance: number;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  add(block: Block, ticket: Ticket, speed: number): void {
    const length = lengthOf(block);
    this.entries.push({ block, ticket, length, seconds: length / speed });
  }

  get point(): Pose {
    return pointOn(this.entries[0].block, this.share);
  }

  get progress(): Progress {
    const { block } = this.entries[0];
    const { fromDistance, endDistances, firstMove } = block;
    const end = endDistanceOf(block);
    const distance = this.share === 1 ? end : Math.min(end, fromDistance + this.share * (end - fromDistance));
    return { distance, move: firstMove + endDistances.findIndex((moveEnd) => moveEnd >= distance) };
  }

  /** Of the motion on the board that is still to come, at full speed. */
  get secondsAhead(): number {
    return this.entries.reduce((sum, { seconds }, index) => sum + seconds * (index === 0 ? 1 - this.share : 1), 0);
  }

  get hasRapidAhead(): boolean {
    return this.entries.some(({ block }, index) => block.feed === Infinity && (index > 0 || this.share < 1));
  }

  /** The board has nothing left to do. */
  finish(): void {
    this.entries = this.entries.slice(-1);
    this.share = 1;
  }

  /** The board has refused this line, so the tool is taken to get no further. Returns its block, if it is one. */
  endBefore(ticket: Ticket): Block | undefined {
    const index = this.entries.findIndex((entry) => entry.ticket === ticket);
    if (index < 0) return undefined;
    const { block } = this.entries[index];
    this.entries.length = Math.max(1, index);
    return block;
  }

  /** `plannedBlocks` is the most that the board's planner holds just now. False if the position is on no block. */
  note(position: Pose, plannedBlocks: number): boolean {
    this.passOver(plannedBlocks + STEP_SEGMENTS);
    let behind: number | undefined;
    for (const [index, entry] of this.entries.entries()) {
      const share = shareNear(entry.block, position, entry);
      if (poseDistance(pointOn(entry.block, share), position) > this.tolerance) continue;
      if (index === 0 && (this.share - share) * entry.length > this.tolerance) {
        behind = share;
        continue;
      }
      this.entries.splice(0, index);
      this.share = share;
      return true;
    }
    // Grbl reads its step counts while they change, so an earlier report may have been ahead.
    this.share = behind ?? this.share;
    return behind !== undefined;
  }

  /** Of the accepted blocks, all but the last so many must be done. One without a whole step takes no room. */
  private passOver(room: number): void {
    const { entries } = this;
    let held = 0;
    const first = entries.findLastIndex(({ ticket, length }) => {
      if (ticket.answer === 'ok' && length > this.tolerance) held++;
      return held > room;
    });
    if (first <= 0) return;
    entries.splice(0, first);
    this.share = 0;
  }
}
