// What a board's answers to $I, $$ and $N say about it. Settings are in mm whatever $13 says.
import { ROTARY, type PoseAxis } from '../../geometry/pose.ts';
import type { WrittenJoint, WrittenProfile, WrittenSlide } from '../profile-schema.ts';
import type { Range } from '../profile.ts';

export type Family = 'Grbl' | 'grblHAL' | 'FluidNC';

/** How the board homes an axis, in its own machine coordinates. */
export interface BoardHoming {
  readonly towards: 'min' | 'max';
  readonly switchPosition: number;
  /** Where homing ends, the pull-off away from the switch. */
  readonly endPosition: number;
  /** What its soft limits allow. */
  readonly range: Range;
  /** The same, and clear of the switches where those are hard limits. */
  readonly clearRange: Range;
}

const PER_MINUTE = 60;
/** In grblHAL's $22. */
const ZERO_AT_HOME_BIT = 3;

export class GrblFigures {
  readonly family: Family;
  /** Such as "Grbl 1.1h". */
  readonly firmware: string;
  readonly plannerBlocks: number | undefined;
  /** The lines that the board runs after every reset, by their setting's name. */
  readonly startUpBlocks: readonly (readonly [name: string, line: string])[];
  private readonly options: string;
  private readonly settings = new Map<number, number>();

  constructor(listing: string) {
    const fluid = /FluidNC (v?\d[\w.-]*)/.exec(listing);
    this.family = fluid ? 'FluidNC' : /grblHAL|\[NEWOPT:/i.test(listing) ? 'grblHAL' : 'Grbl';
    this.firmware = `${this.family} ${(fluid ?? /\[VER:(\d+\.\d+\w?)/.exec(listing))?.[1] ?? '1.1'}`;
    const [options = '', blocks] = /\[OPT:(.*)\]/.exec(listing)?.[1].split(',') ?? [];
    this.options = options;
    this.plannerBlocks = Number(blocks) || undefined;
    this.startUpBlocks = [...listing.matchAll(/^(\$N\d)=(.+)$/gm)].map(([, name, line]) => [name, line]);
    for (const [, key, value] of listing.matchAll(/^\$(\d+)=(-?[\d.]+)/gm))
      this.settings.set(Number(key), Number(value));
  }

  /** Undefined if the board does not list it. */
  setting(key: number): number | undefined {
    return this.settings.get(key);
  }

  bit(key: number, bit = 0): boolean | undefined {
    const mask = this.setting(key);
    return mask === undefined ? undefined : ((mask >> bit) & 1) === 1;
  }

  isBuiltWith(letter: string): boolean {
    return this.options.includes(letter);
  }

  get isLaser(): boolean | undefined {
    return this.bit(32);
  }

  get arcTolerance(): number | undefined {
    return this.setting(12) || undefined;
  }

  maxVelocity(axis: PoseAxis): number | undefined {
    return (this.setting(110 + axis) ?? 0) / PER_MINUTE || undefined;
  }

  maxAcceleration(axis: PoseAxis): number | undefined {
    return this.setting(120 + axis) || undefined;
  }

  travel(axis: PoseAxis): number | undefined {
    return Math.abs(this.setting(130 + axis) ?? 0) || undefined;
  }

  /** Undefined where homing is off, or the settings do not tell, as FluidNC's do not. */
  homing(axis: PoseAxis): BoardHoming | undefined {
    const [travel, pullOff] = [this.travel(axis), this.setting(290 + axis) ?? this.setting(27)];
    const isDownward = this.bit(23, axis);
    if (!this.bit(22) || this.family === 'FluidNC') return undefined;
    if (travel === undefined || pullOff === undefined || isDownward === undefined) return undefined;
    const towards = isDownward ? 'min' : 'max';
    const margin = this.bit(21) ? pullOff : 0;
    if (this.isBuiltWith('Z') || this.bit(22, ZERO_AT_HOME_BIT)) {
      const reaching = (length: number): Range => (isDownward ? { min: 0, max: length } : { min: -length, max: 0 });
      const switchPosition = isDownward ? -pullOff : pullOff;
      const clearRange = reaching(travel - 2 * margin);
      return { towards, switchPosition, endPosition: 0, range: reaching(travel), clearRange };
    }
    const [switchPosition, endPosition] = isDownward ? [-travel, pullOff - travel] : [0, -pullOff];
    const clearRange = { min: margin - travel, max: 0 - margin };
    const range = this.family === 'grblHAL' ? clearRange : { min: -travel, max: 0 };
    return { towards, switchPosition, endPosition, range, clearRange };
  }
}

/** Machine zero stays where the profile has it, unless the switch is at the other end. */
function slideFrom<Written extends WrittenSlide>(slide: Written, board: BoardHoming | undefined): Written {
  if (!board) return slide;
  const { towards = 'max', order } = slide.homing ?? {};
  const switchPosition = slide.homing?.switchPosition ?? slide[towards];
  const shift = towards === board.towards ? switchPosition - board.switchPosition : 0;
  const [min, max] = [board.clearRange.min + shift, board.clearRange.max + shift];
  const parkPosition = board.endPosition + shift;
  const homing = { order, towards: board.towards, switchPosition: board.switchPosition + shift, parkPosition };
  return { ...slide, min, max, homing };
}

/** The profile with the board's speeds, accelerations, travel, homing and planner. What the board does not list stays. */
export function withBoardFigures(written: WrittenProfile, listing: string): WrittenProfile {
  const board = new GrblFigures(listing);
  const { kinematics, connection, spindle, laser } = written;
  const jointFrom = <Written extends Partial<WrittenJoint>>(joint: Written, axis: PoseAxis): Written => ({
    ...joint,
    maxVelocity: board.maxVelocity(axis) ?? joint.maxVelocity,
    maxAcceleration: board.maxAcceleration(axis) ?? joint.maxAcceleration,
    // The board homes at speeds of its own, and the profile's might now be above its limit.
    homing: joint.homing && { ...joint.homing, seekSpeed: undefined, latchSpeed: undefined },
  });
  const linear = (axis: 0 | 1 | 2): WrittenJoint => {
    const joint = jointFrom(written.joints[axis], axis);
    return kinematics.type === 'hbot' && axis < 2 ? joint : slideFrom(joint, board.homing(axis));
  };
  const rotary = written.joints[ROTARY];
  const topS = board.setting(30) || undefined;
  const isLaser = board.isLaser ?? laser !== undefined;
  return {
    ...written,
    kinematics:
      kinematics.type === 'hbot'
        ? {
            ...kinematics,
            x: kinematics.x && slideFrom(kinematics.x, board.homing(0)),
            y: kinematics.y && slideFrom(kinematics.y, board.homing(1)),
          }
        : kinematics,
    joints: rotary ? [linear(0), linear(1), linear(2), jointFrom(rotary, ROTARY)] : [linear(0), linear(1), linear(2)],
    homeSwitches: board.bit(22) === undefined ? written.homeSwitches : board.bit(22) && undefined,
    laser: isLaser ? (topS ? { fullPowerS: topS } : laser) : undefined,
    spindle: isLaser ? undefined : spindle,
    connection:
      connection?.type === 'grbl'
        ? {
            ...connection,
            junctionDeviation: board.setting(11) ?? connection.junctionDeviation,
            arcTolerance: board.arcTolerance ?? connection.arcTolerance,
            plannerBlocks: board.plannerBlocks ?? connection.plannerBlocks,
          }
        : connection,
  };
}
