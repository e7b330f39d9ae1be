// Blocks as the shortest lines that say them, since the receive buffer counts every byte.
import type { Block } from '../../control/blocks/block.ts';
import { asWritten } from '../../control/blocks/board.ts';
import type { Probe, Traits } from '../../gcode/program.ts';
import { POSE_AXIS_NAMES, poseOf, subtractPoses, ZERO_POSE, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import type { Coordinates } from './coordinates.ts';

const PLANE_CODES = ['G19', 'G18', 'G17'];
/** Those without an alarm for a miss, which is the controller's to judge. */
const PROBE_CODES = { contact: 'G38.3', release: 'G38.5' };
/** mm a minute. Grbl goes no slower. */
const MIN_FEED = 1;

/** The same in every locale, and never with an exponent. */
export function decimal(value: number, decimals = 4): string {
  if (!Number.isFinite(value) || Math.abs(value) >= 1e9) throw new Error(`${value} cannot be sent to the board`);
  const text = value.toFixed(decimals).replace(/\.?0+$/, '');
  return text === '-0' ? '0' : text;
}

export function feedWord(speed: number): string {
  const feed = Math.max(MIN_FEED, 60 * speed);
  return `F${decimal(feed, feed < 100 ? 2 : 1)}`;
}

export function jogLine(target: Pose, speed: number, axes: readonly PoseAxis[], coordinates: Coordinates): string {
  const onBoard = coordinates.toBoard(target);
  return `$J=G53${axes.map((axis) => POSE_AXIS_NAMES[axis] + decimal(onBoard[axis])).join('')}${feedWord(speed)}`;
}

/** For lines that follow each other on the board. It assumes nothing of the modes before its first. */
export class BlockWriter {
  private readonly coordinates: Coordinates;
  private readonly axes: readonly PoseAxis[];
  private readonly laserScale: number;
  private readonly inForce = new Map<string, string>();

  /** `laserScale` is the S of full power, or 0 without a laser. */
  constructor(coordinates: Coordinates, axes: readonly PoseAxis[], laserScale: number) {
    this.coordinates = coordinates;
    this.axes = axes;
    this.laserScale = laserScale;
  }

  /** The M3 or M4 that must come before a block with these traits, if any. It brings the tool to rest. */
  beamLine({ laserPower, scalesWithSpeed }: Traits): string | undefined {
    const code = laserPower > 0 ? this.changed('beam', scalesWithSpeed ? 'M4' : 'M3') : '';
    if (code === '') return undefined;
    this.inForce.set('S', 'S0');
    return `${code}S0`;
  }

  /** Under M3 the beam would stay on at rest. */
  darkLine(): string | undefined {
    return this.inForce.delete('beam') ? 'M5' : undefined;
  }

  line({ from, to, arc, feed }: Pick<Block, 'from' | 'to' | 'arc' | 'feed'>, laserPower: number): string {
    const power = this.laserScale > 0 ? this.changed('S', `S${decimal(laserPower * this.laserScale, 2)}`) : '';
    if (arc) {
      const { centre, plane, sweep } = arc;
      const [u, v, normal] = plane;
      const codes = this.changed('plane', PLANE_CODES[normal]) + this.changed('motion', sweep > 0 ? 'G3' : 'G2');
      const offsets = [u, v].map((axis) => 'IJK'[axis] + decimal(centre[axis] - asWritten(from[axis]))).join('');
      const target = this.target(to, this.coordinates.workOffset, [u, v]);
      return codes + target + offsets + this.changed('F', feedWord(feed)) + power;
    }
    // The board's offset is known only as rounded, which could take a line along a soft limit beyond it.
    const frame = this.coordinates.workOffset.some(Boolean) ? 'G53' : '';
    const motion = this.changed('motion', feed === Infinity ? 'G0' : 'G1');
    const target = this.target(to, ZERO_POSE, []) || this.target(to, ZERO_POSE, [0]);
    return frame + motion + target + (feed === Infinity ? '' : this.changed('F', feedWord(feed))) + power;
  }

  probeLine(to: Pose, feed: number, until: Probe['until']): string {
    const target = this.target(to, this.coordinates.workOffset, this.axes);
    return this.changed('motion', PROBE_CODES[until]) + target + this.changed('F', feedWord(feed));
  }

  private target(to: Pose, offset: Pose, needed: readonly PoseAxis[]): string {
    const onBoard = this.coordinates.toBoard(poseOf((axis) => asWritten(to[axis])));
    const sent = subtractPoses(onBoard, offset);
    return this.axes
      .filter((axis) => this.changed(POSE_AXIS_NAMES[axis], decimal(onBoard[axis])) !== '' || needed.includes(axis))
      .map((axis) => POSE_AXIS_NAMES[axis] + decimal(sent[axis]))
      .join('');
  }

  /** Empty if the word is in force already. */
  private changed(group: string, word: string): string {
    if (this.inForce.get(group) === word) return '';
    this.inForce.set(group, word);
    return word;
  }
}
