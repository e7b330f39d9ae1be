// Klipper's [stepper_x] and the like: an axis with its travel and its endstop. All is in mm and seconds.
import type { WrittenJoint } from '../../profile-schema.ts';
import { homingSpeeds, isSwitchAtItsEnd, type Limits, type WrittenHoming } from '../assumptions.ts';
import type { Report } from '../report.ts';
import type { Settings } from '../settings.ts';

const DEFAULT_HOMING_SPEED = 5;
const FURTHER_STEPPERS = [1, 2, 3, 4, 5, 6, 7];

export function speedsOf(settings: Settings, report: Report, section: string, maxVelocity: number): WrittenHoming {
  const seekSpeed = settings.positive(section, 'homing_speed') ?? DEFAULT_HOMING_SPEED;
  const latchSpeed = settings.positive(section, 'second_homing_speed') ?? seekSpeed / 2;
  return homingSpeeds(report, { seekSpeed, latchSpeed }, maxVelocity, `[${section}]`);
}

/** It has no `homing` if it has no switch that Fairpath can use. */
export function railOf(settings: Settings, report: Report, name: 'X' | 'Y' | 'Z', limits: Limits): WrittenJoint {
  const section = `stepper_${name.toLowerCase()}`;
  const min = settings.number(section, 'position_min') ?? 0;
  const max =
    settings.number(section, 'position_max') ?? settings.lack(section, 'position_max', `the end of ${name}'s travel`);
  if (max <= min) settings.refuse(section, 'position_max', `must be above position_min (${min})`);
  const joint = { name, ...limits, min, max };
  const pin = settings.take(section, 'endstop_pin')?.value ?? '';
  if (pin.includes('z_virtual_endstop')) {
    report.leave(
      'Homing on a probe',
      'Fairpath homes on switches. Its probe sets work zero.',
      `[${section}] endstop_pin`,
    );
    return joint;
  }
  if (pin.includes('virtual_endstop')) {
    const text = "Fairpath homes on switches, and does not set up a driver's stall signal.";
    report.leave('Sensorless homing', text, `[${section}] endstop_pin`);
    return joint;
  }
  const switchPosition =
    settings.number(section, 'position_endstop') ??
    settings.lack(section, 'position_endstop', `the place of ${name}'s switch`);
  if (switchPosition < min || switchPosition > max)
    settings.refuse(section, 'position_endstop', `must lie within the travel, ${min} to ${max}`);
  const towards = (settings.flag(section, 'homing_positive_dir') ?? switchPosition > (min + max) / 2) ? 'max' : 'min';
  if (!isSwitchAtItsEnd(joint, towards, switchPosition)) {
    const text = 'It lies in the other half of the travel than the search goes towards.';
    report.leave('Home switch', text, `[${section}] position_endstop`);
    return joint;
  }
  return { ...joint, homing: { towards, switchPosition, ...speedsOf(settings, report, section, limits.maxVelocity) } };
}

/** A further stepper is a gantry's second motor only if it has a switch of its own. */
export function secondMotorOf(
  settings: Settings,
  report: Report,
  name: string,
  canSquare: boolean,
): WrittenJoint['secondMotor'] {
  const stem = `stepper_${name.toLowerCase()}`;
  const sections = FURTHER_STEPPERS.map((number) => `${stem}${number}`).filter((section) =>
    settings.hasSection(section),
  );
  if (sections.length === 0) return undefined;
  const pinOf = (section: string): string | undefined =>
    settings.peek(section, 'endstop_pin')?.value.replace(/^[\s^~!]+/, '');
  const [second] = sections;
  if (canSquare && sections.length === 1 && pinOf(second) !== undefined && pinOf(second) !== pinOf(stem)) {
    settings.take(second, 'endstop_pin');
    return { name: `${name}2` };
  }
  const text = 'The profile has one motor for the axis. Fairpath squares only two that each have a home switch.';
  report.leave('Further motors', text, ...sections.map((section) => `[${section}]`));
  return undefined;
}
