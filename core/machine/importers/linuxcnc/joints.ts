// LinuxCNC describes a motor in [JOINT_n], and a direction in [AXIS_X]. Where both give a limit, both apply. Before
// version 2.8 one section, [AXIS_n], did for the two. Everything is in machine units and seconds.
import { MAX_ANGLE } from '../../limits.ts';
import { MAX_POSITION, type WrittenJoint, type WrittenProfile } from '../../profile-schema.ts';
import type { Range } from '../../profile.ts';
import {
  backlashOf,
  clamp,
  homingSpeeds,
  isSwitchAtItsEnd,
  limitsOf,
  type Limits,
  type WrittenHoming,
} from '../assumptions.ts';
import type { Report } from '../report.ts';
import { labelOf, type Settings } from '../settings.ts';
import { quoted } from '../source.ts';

/** How many mm, or degrees, each is. */
const UNITS = {
  LINEAR: { mm: 1, metric: 1, in: 25.4, inch: 25.4, imperial: 25.4 },
  ANGULAR: { deg: 1, degree: 1, grad: 0.9, gon: 0.9, rad: 180 / Math.PI, radian: 180 / Math.PI },
};
/** A joint without a HOME_SEQUENCE comes after those with one. */
const LAST_ORDER = 99;
const ENDLESS = { min: -MAX_ANGLE, max: MAX_ANGLE };

export interface JointSource {
  readonly name: string;
  readonly section: string;
  /** The axis's section, if the joint moves that axis. */
  readonly axis?: string;
  readonly motion: keyof typeof UNITS;
}

export class IniJoints {
  /** The sections of the joints whose homing finds no switch that Fairpath can use. */
  readonly unswitched: string[] = [];
  readonly #settings: Settings;
  readonly #report: Report;

  constructor(settings: Settings, report: Report) {
    this.#settings = settings;
    this.#report = report;
  }

  /** mm or degrees in one of the machine's units. */
  machineUnit(motion: keyof typeof UNITS): number {
    const key = `${motion}_UNITS`;
    const unit = this.#unitAt('TRAJ', key, motion);
    return (
      unit ?? (motion === 'ANGULAR' ? 1 : this.#settings.lack('TRAJ', key, 'the unit of every length, mm or inch'))
    );
  }

  /** In mm or degrees. */
  figure({ section, motion }: JointSource, key: string): number | undefined {
    const value = this.#settings.number(section, key);
    return value === undefined
      ? undefined
      : value * (this.#unitAt(section, 'UNITS', motion) ?? this.machineUnit(motion));
  }

  /** The least that any of the joints, their axis and the whole machine allow. */
  limits(sources: readonly JointSource[]): Limits {
    const [{ motion, name, section }] = sources;
    for (const source of sources) {
      const type = this.#settings.take(source.section, 'TYPE')?.value.toUpperCase() ?? motion;
      if (type !== motion)
        this.#settings.refuse(source.section, 'TYPE', `must be ${motion} for ${name}, not ${quoted(type)}`);
    }
    const least = (key: string, everywhere: readonly string[]): number | undefined => {
      const own = this.#withAxes(sources).map((source) => {
        if (key !== 'MAX_JERK') this.#settings.positive(source.section, key);
        return this.figure(source, key);
      });
      const whole = everywhere.map((wide) => this.figure({ name, section: 'TRAJ', motion }, wide));
      const given = [...own, ...whole].filter((value) => value !== undefined).filter((value) => value > 0);
      return given.length > 0 ? Math.min(...given) : undefined;
    };
    const needed = (what: 'VELOCITY' | 'ACCELERATION'): number => {
      const everywhere = [`MAX_${motion}_${what}`, ...(motion === 'LINEAR' ? [`MAX_${what}`] : [])];
      return (
        least(`MAX_${what}`, everywhere) ??
        this.#settings.lack(section, `MAX_${what}`, `${name}'s ${what.toLowerCase()} limit`)
      );
    };
    // LinuxCNC heeds a jerk limit only in its S-curve planner, so any other figure was never tried on the machine.
    const heedsJerk = this.#settings.number('TRAJ', 'PLANNER_TYPE') === 1;
    const jerk = heedsJerk ? least('MAX_JERK', motion === 'LINEAR' ? ['MAX_LINEAR_JERK'] : []) : undefined;
    return limitsOf(this.#report, needed('VELOCITY'), needed('ACCELERATION'), jerk);
  }

  travel(sources: readonly JointSource[]): Range {
    const { min, max } = this.#limitsOfTravel(sources);
    const [{ section, name }] = sources;
    for (const [key, end] of [
      ['MIN_LIMIT', min],
      ['MAX_LIMIT', max],
    ] as const) {
      if (!Number.isFinite(end)) this.#settings.lack(section, key, `an end of ${name}'s travel`);
      if (Math.abs(end) > MAX_POSITION) this.#settings.refuse(section, key, `must be the true end of ${name}'s travel`);
    }
    return min < max
      ? { min, max }
      : this.#settings.refuse(section, 'MAX_LIMIT', `leaves ${name} no travel above its MIN_LIMIT`);
  }

  /** One joint, or a gantry's several. */
  joint(sources: readonly JointSource[]): WrittenJoint {
    const [first, second, ...further] = sources;
    const [limits, travel] = [this.limits(sources), this.travel(sources)];
    const homing = this.#homing(first, travel, limits.maxVelocity);
    const joint = { name: first.name, ...limits, ...travel, backlash: this.#backlash(first), homing };
    for (const { section } of further)
      this.#report.leave('Further motors', 'An axis has two motors at most.', `[${section}]`);
    if (!second) return joint;
    const { towards, switchPosition } = this.#homing(second, travel, limits.maxVelocity);
    if (towards !== undefined && homing.towards !== undefined && towards !== homing.towards) {
      this.#settings.refuse(second.section, 'HOME_SEARCH_VEL', `must have the same sign as in [${first.section}]`);
    }
    return { ...joint, secondMotor: { name: `${first.name}2`, switchPosition } };
  }

  rotaryJoint(source: JointSource): WrittenProfile['joints'][3] {
    const { section, axis = section } = source;
    if (this.#settings.take(section, 'TYPE')?.value.toUpperCase() === 'LINEAR') {
      return void this.#report.leave('A axis', "It is linear, and Fairpath's A is rotary.", `[${section}]`);
    }
    const { min, max } = this.#limitsOfTravel([source]);
    const isWrapped = this.#settings.flag(axis, 'WRAPPED_ROTARY');
    if (min === max && !isWrapped)
      return void this.#report.leave('A axis', 'Its limits leave it no travel.', `[${section}]`);
    const limits = this.limits([source]);
    if (isWrapped) {
      const text = 'A counts every turn, and the sign of an A word is no direction: A350 after A10 turns 340°.';
      this.#report.leave('Wrapped rotary axis', text, labelOf({ section: axis, key: 'WRAPPED_ROTARY' }));
    }
    const travel = isWrapped || (min <= -MAX_POSITION && max >= MAX_POSITION) ? undefined : this.travel([source]);
    const homing = this.#switch(source, travel ?? ENDLESS, limits.maxVelocity);
    if (!homing)
      this.#report.assume('A axis', 'It has no home switch that Fairpath can use, and counts from 0 at power-up.');
    return { name: 'A', ...limits, ...travel, backlash: this.#backlash(source), homing };
  }

  #homing(source: JointSource, travel: Range, maxVelocity: number): WrittenHoming {
    const homing = this.#switch(source, travel, maxVelocity);
    if (homing) return homing;
    this.unswitched.push(`[${source.section}]`);
    // Without a search, LinuxCNC calls the place where the joint stands HOME_OFFSET, as Home here does the park position.
    return {
      parkPosition: this.#parkPosition(source, this.figure(source, 'HOME_SEARCH_VEL') ? 'HOME' : 'HOME_OFFSET', travel),
    };
  }

  /** HOME_OFFSET is where the switch closes, HOME where the joint goes then, and the search's sign its direction. */
  #switch(source: JointSource, travel: Range, maxVelocity: number): WrittenHoming | undefined {
    const label = (key: string): string => labelOf({ section: source.section, key });
    const search = this.figure(source, 'HOME_SEARCH_VEL');
    if (!search) return undefined;
    const towards = search > 0 ? 'max' : 'min';
    const switchPosition = this.figure(source, 'HOME_OFFSET') ?? 0;
    if (travel !== ENDLESS && !isSwitchAtItsEnd(travel, towards, switchPosition)) {
      const text = 'It lies in the other half of the travel than the search goes towards.';
      this.#report.leave('Home switch', text, label('HOME_OFFSET'));
      return undefined;
    }
    const latch = this.figure(source, 'HOME_LATCH_VEL') ?? 0;
    if (latch * search < 0 || this.#settings.flag(source.section, 'HOME_USE_INDEX')) {
      const text =
        'Fairpath homes where the switch closes, not where it opens or on an index pulse. Machine zero shifts by the difference.';
      this.#report.assume('Switch position', text, `[${source.section}]`);
    }
    const wanted = { seekSpeed: Math.abs(search), latchSpeed: Math.abs(latch) || undefined };
    return {
      order: this.#order(source),
      towards,
      switchPosition,
      parkPosition: this.#parkPosition(source, 'HOME', travel),
      ...homingSpeeds(this.#report, wanted, maxVelocity, `[${source.section}]`),
    };
  }

  /** A negative sequence only ties a gantry's joints together. */
  #order({ section, name }: JointSource): number {
    const sequence = this.#settings.number(section, 'HOME_SEQUENCE');
    if (sequence !== undefined) return Math.abs(sequence);
    this.#report.assume(
      'Homing order',
      'Without a HOME_SEQUENCE, Z homes first and any other axis last.',
      `[${section}]`,
    );
    return name === 'Z' ? 0 : LAST_ORDER;
  }

  #parkPosition(source: JointSource, key: string, travel: Range): number {
    const wanted = this.figure(source, key) ?? 0;
    if (clamp(wanted, travel) !== wanted) {
      const text = 'It lies outside the travel, so the axis parks at the nearest end.';
      this.#report.assume('Park position', text, labelOf({ section: source.section, key }));
    }
    return clamp(wanted, travel);
  }

  #backlash(source: JointSource): number | undefined {
    return backlashOf(
      this.#report,
      this.figure(source, 'BACKLASH'),
      labelOf({ section: source.section, key: 'BACKLASH' }),
    );
  }

  #limitsOfTravel(sources: readonly JointSource[]): Range {
    const all = this.#withAxes(sources);
    return {
      min: Math.max(...all.map((source) => this.figure(source, 'MIN_LIMIT') ?? -Infinity)),
      max: Math.min(...all.map((source) => this.figure(source, 'MAX_LIMIT') ?? Infinity)),
    };
  }

  #withAxes(sources: readonly JointSource[]): JointSource[] {
    return sources.flatMap((source) => (source.axis ? [source, { ...source, section: source.axis }] : [source]));
  }

  /** Old files give a unit as a number: how many of it make a mm, or a degree. */
  #unitAt(section: string, key: string, motion: keyof typeof UNITS): number | undefined {
    const written = this.#settings.take(section, key)?.value;
    if (written === undefined) return undefined;
    if (Number(written) > 0) return Number((1 / Number(written)).toPrecision(7));
    const unit = Object.entries(UNITS[motion]).find(([name]) => name === written.toLowerCase())?.[1];
    const choices = motion === 'LINEAR' ? 'mm or inch' : 'degree, radian or grad';
    return unit ?? this.#settings.refuse(section, key, `must be ${choices}, not ${quoted(written)}`);
  }
}
