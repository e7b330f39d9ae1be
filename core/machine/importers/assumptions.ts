// What every importer fills in where the other control is silent, and the fitting of its figures to Fairpath's rules.
import { motorRangesOf } from '../kinematics/hbot.ts';
import { MAX_BACKLASH, type WrittenJoint, type WrittenProfile, type WrittenSlide } from '../profile-schema.ts';
import type { Range } from '../profile.ts';
import type { Report } from './report.ts';

export const PERIOD = 0.001;
const PATH_TOLERANCE_MM = 0.02;
/** Long for a stiff machine, which only costs time. */
const SECONDS_TO_FULL_ACCELERATION = 0.1;
const SPIN_UP_SECONDS = 5;

export type Limits = Pick<WrittenJoint, 'maxVelocity' | 'maxAcceleration' | 'maxJerk'>;
export type WrittenHoming = NonNullable<WrittenSlide['homing']>;

/** What an importer makes of the settings. */
export interface Imported {
  /** Its name is empty if the settings have none. */
  readonly profile: WrittenProfile;
  /** For each joint, the line at which its settings begin. */
  readonly places: readonly (string | undefined)[];
}

export function clamp(value: number, { min, max }: Range): number {
  return Math.min(max, Math.max(min, value));
}

export function limitsOf(report: Report, maxVelocity: number, maxAcceleration: number, jerk?: number): Limits {
  if (jerk === undefined) {
    report.assume(
      'Jerk',
      `The settings give no jerk limit. Acceleration builds up over ${SECONDS_TO_FULL_ACCELERATION} s, which is gentler ` +
        'than the machine ran before. Raise the jerk step by step if the machine stays quiet.',
    );
  }
  return { maxVelocity, maxAcceleration, maxJerk: jerk ?? maxAcceleration / SECONDS_TO_FULL_ACCELERATION };
}

export function assumedPathTolerance(report: Report): number {
  report.assume(
    'Path tolerance',
    `The tool may leave the programmed path by ${PATH_TOLERANCE_MM} mm to round a corner.`,
  );
  return PATH_TOLERANCE_MM;
}

export function assumedSpinUpTime(report: Report): number {
  report.assume('Spin-up time', `The spindle takes ${SPIN_UP_SECONDS} s to reach its top speed. Time yours.`);
  return SPIN_UP_SECONDS;
}

export function assumeNoSpindle(report: Report): void {
  const text = 'The settings give no speed range, so any speed is allowed and nothing waits for the spindle.';
  report.assume('Spindle', `${text} Enter its top speed and spin-up time, or choose laser mode.`);
}

/** Homing an axis that lacks its switch would run it into its end stop, so one such axis settles it for all. */
export function assumeNoSwitches(report: Report, why: string, ...settings: string[]): void {
  const text = `${why} So the profile has no home switches: jog to the park position, and press Home here.`;
  report.assume('Homing', text, ...settings);
}

export function backlashOf(report: Report, backlash: number | undefined, label: string): number | undefined {
  if (backlash === undefined || backlash === 0) return undefined;
  if (backlash > 0 && backlash <= MAX_BACKLASH) return backlash;
  report.leave(
    'Backlash',
    `Fairpath makes up for 0 to ${MAX_BACKLASH} mm or degrees, and this is outside that.`,
    label,
  );
  return undefined;
}

/** Fairpath searches from anywhere in the travel, so a switch has to lie in the half that it searches towards. */
export function isSwitchAtItsEnd({ min, max }: Range, towards: 'min' | 'max', switchPosition: number): boolean {
  return towards === 'max' ? switchPosition >= (min + max) / 2 : switchPosition <= (min + max) / 2;
}

export function homingSpeeds(
  report: Report,
  wanted: Pick<WrittenHoming, 'seekSpeed' | 'latchSpeed'>,
  maxVelocity: number,
  label: string,
): WrittenHoming {
  const seekSpeed = wanted.seekSpeed && Math.min(wanted.seekSpeed, maxVelocity);
  const latchSpeed = wanted.latchSpeed && Math.min(wanted.latchSpeed, seekSpeed ?? maxVelocity);
  if (seekSpeed !== wanted.seekSpeed || latchSpeed !== wanted.latchSpeed) {
    const text =
      "Lowered, so that the search is within the axis's top speed and the second approach no faster than it.";
    report.assume('Homing speeds', text, label);
  }
  return { seekSpeed, latchSpeed };
}

/** The kinematics and the two motors of a CoreXY whose X and Y are described as if each had a motor of its own. */
export function asCoreXy(
  report: Report,
  [x, y]: readonly WrittenJoint[],
): { kinematics: WrittenProfile['kinematics']; motors: [WrittenJoint, WrittenJoint] } {
  const limits = {
    maxVelocity: Math.min(x.maxVelocity, y.maxVelocity),
    maxAcceleration: Math.min(x.maxAcceleration, y.maxAcceleration),
    maxJerk: Math.min(x.maxJerk, y.maxJerk),
  };
  report.assume(
    'CoreXY motors',
    'Each gets the limits of X and Y, so a diagonal, where one works alone, runs at 71 % of them.',
  );
  const slideOf = ({ min, max, homing }: WrittenJoint): WrittenSlide => ({
    min,
    max,
    homing: homing && { ...homing, ...homingSpeeds(report, homing, limits.maxVelocity, 'X and Y') },
  });
  const [first, second] = motorRangesOf(x, y);
  return {
    kinematics: { type: 'hbot', x: slideOf(x), y: slideOf(y) },
    motors: [
      { name: 'M1', ...limits, ...first },
      { name: 'M2', ...limits, ...second },
    ],
  };
}
