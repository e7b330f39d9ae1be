// GRBL's axes. A family of settings has one for each axis, from its base up: $110 for X to $113 for A. They are in mm
// whatever $13 says, with speeds a minute and accelerations a second.
import { ROTARY, type PoseAxis } from '../../../geometry/pose.ts';
import type { WrittenJoint, WrittenSlide } from '../../profile-schema.ts';
import { backlashOf, homingSpeeds, limitsOf, type Limits } from '../assumptions.ts';
import type { Report } from '../report.ts';
import type { Settings } from '../settings.ts';

const NAMES = 'XYZA';
const BASES = {
  rate: 110,
  acceleration: 120,
  travel: 130,
  backlash: 160,
  squaring: 170,
  latch: 180,
  seek: 190,
  jerk: 800,
};
const HOMING_PHASES = ['$44', '$45', '$46', '$47', '$48', '$49'];
/** grblHAL's $22 is a set of bits. */
const HOMING_BITS = { enabled: 0, zeroAtHome: 3 };
const PER_MINUTE = 60;

export function keyOf(family: keyof typeof BASES, axis: PoseAxis): string {
  return `$${BASES[family] + axis}`;
}

export class GrblAxes {
  readonly #settings: Settings;
  readonly #report: Report;

  constructor(settings: Settings, report: Report) {
    this.#settings = settings;
    this.#report = report;
  }

  /** Undefined if the setting is not listed. */
  bit(key: string, bit: number): boolean | undefined {
    const mask = this.#settings.number('', key);
    if (mask === undefined) return undefined;
    if (!Number.isInteger(mask) || mask < 0)
      this.#settings.refuse('', key, `must be a whole number from 0, not ${mask}`);
    return ((mask >> bit) & 1) === 1;
  }

  /** Whether `$I` lists this letter among the options that the firmware was built with. */
  isBuiltWith(letter: 'C' | 'Z'): boolean {
    return this.#settings.take('', '[OPT]')?.value.split(',')[0].includes(letter) ?? false;
  }

  get isHomingEnabled(): boolean {
    return (
      this.bit('$22', HOMING_BITS.enabled) ?? this.#settings.lack('', '$22', 'whether the machine has home switches')
    );
  }

  /** From 1; undefined for an axis that homing leaves out. Only grblHAL lists the phases. */
  orderOf(axis: PoseAxis): number | undefined {
    if (this.#settings.peek('', HOMING_PHASES[0])) {
      return HOMING_PHASES.map((key) => this.bit(key, axis)).indexOf(true) + 1 || undefined;
    }
    return [2, 2, 1, undefined][axis];
  }

  /** A laser without a Z axis often has zeros for it. */
  isSetUp(axis: PoseAxis): boolean {
    return (['rate', 'acceleration'] as const).every((family) => this.#settings.number('', keyOf(family, axis)));
  }

  travelOf(axis: PoseAxis): number | undefined {
    const travel = this.#settings.number('', keyOf('travel', axis));
    // GRBL stores it negative, and some builds list it so.
    return travel === undefined ? undefined : Math.abs(travel);
  }

  motor(axis: PoseAxis): Limits & Pick<WrittenJoint, 'name' | 'backlash'> {
    const needed = (family: 'rate' | 'acceleration', meaning: string): number => {
      const key = keyOf(family, axis);
      return this.#settings.positive('', key) ?? this.#lack(key, `${NAMES[axis]}'s ${meaning}`);
    };
    const maxVelocity = needed('rate', 'top speed') / PER_MINUTE;
    const jerk = this.#settings.number('', keyOf('jerk', axis)) || undefined;
    const backlashKey = keyOf('backlash', axis);
    return {
      name: NAMES[axis],
      ...limitsOf(this.#report, maxVelocity, needed('acceleration', 'acceleration'), jerk),
      backlash: backlashOf(this.#report, this.#settings.number('', backlashKey), backlashKey),
    };
  }

  /** Without homing, GRBL counts from where it was switched on: by custom the front left corner, with Z up. */
  unswitchedJoint(axis: PoseAxis): WrittenJoint {
    const travel = this.#neededTravel(axis);
    return { ...this.motor(axis), ...(axis === 2 ? { min: -travel, max: 0 } : { min: 0, max: travel }) };
  }

  switchedJoint(axis: PoseAxis): WrittenJoint {
    const motor = this.motor(axis);
    const { min, max, homing } = this.#slide(axis);
    const speedOf = (family: 'seek' | 'latch', common: string): number | undefined => {
      const own = this.#settings.number('', keyOf(family, axis));
      const rate = this.#settings.number('', common);
      return (own || rate || 0) / PER_MINUTE || undefined;
    };
    const wanted = { seekSpeed: speedOf('seek', '$25'), latchSpeed: speedOf('latch', '$24') };
    const speeds = homingSpeeds(this.#report, wanted, motor.maxVelocity, '$24, $25');
    const secondMotor = this.#secondMotor(axis);
    return { ...motor, min, max, homing: { order: this.orderOf(axis), ...homing, ...speeds }, secondMotor };
  }

  /**
   * GRBL's machine space runs from minus the travel to 0, with the switch at one end: the negative one if the axis's
   * bit is set in $23. Homing ends the pull-off, $27, from the switch. A build that zeroes there shifts it all.
   */
  #slide(axis: PoseAxis): WrittenSlide {
    const travel = this.#neededTravel(axis);
    const pullOff = this.#settings.number('', '$27') ?? this.#lack('$27', 'the distance from the home switches');
    if (pullOff < 0 || pullOff >= travel / 2) {
      this.#settings.refuse(
        '',
        '$27',
        `must be from 0 to below half of ${keyOf('travel', axis)} (${travel}), not ${pullOff}`,
      );
    }
    const isDownward = this.bit('$23', axis) ?? this.#lack('$23', 'the ends that have the home switches');
    const margin = this.bit('$21', 0) ? pullOff : 0;
    if (margin > 0) {
      const text =
        'Hard limits are on, so the travel ends the pull-off short of the switches, which would otherwise trip.';
      this.#report.assume('Ends of travel', text, '$21', '$27');
    }
    const towards = isDownward ? 'min' : 'max';
    if (this.isBuiltWith('Z') || this.bit('$22', HOMING_BITS.zeroAtHome)) {
      const length = travel - pullOff - margin;
      const homing = { towards, switchPosition: isDownward ? -pullOff : pullOff, parkPosition: 0 } as const;
      return isDownward ? { min: 0, max: length, homing } : { min: -length, max: 0, homing };
    }
    const [switchPosition, parkPosition] = isDownward ? [-travel, pullOff - travel] : [0, -pullOff];
    return { min: margin - travel, max: -margin, homing: { towards, switchPosition, parkPosition } };
  }

  /** grblHAL lists a squaring offset only for an axis with two motors and two switches. */
  #secondMotor(axis: PoseAxis): WrittenJoint['secondMotor'] {
    const key = keyOf('squaring', axis);
    const offset = axis === ROTARY ? undefined : this.#settings.number('', key);
    if (offset === undefined) return undefined;
    this.#report.assume(
      'Gantry',
      `${NAMES[axis]} has two motors, each with a home switch, since it has a squaring offset.`,
      key,
    );
    if (offset !== 0) {
      const text =
        "It does not say which side it moves. Trim the squareness again by the second motor's switch position.";
      this.#report.leave('Squaring offset', text, key);
    }
    return { name: `${NAMES[axis]}2` };
  }

  #neededTravel(axis: PoseAxis): number {
    const key = keyOf('travel', axis);
    const travel = this.travelOf(axis) ?? this.#lack(key, `${NAMES[axis]}'s travel`);
    return travel > 0 ? travel : this.#settings.refuse('', key, `must be ${NAMES[axis]}'s travel in mm, not 0`);
  }

  #lack(key: string, meaning: string): never {
    return this.#settings.lack('', key, `${meaning}. Send $$ to GRBL 0.9 or later, and copy the whole answer`);
  }
}
