// Klipper gives a delta's endstops as the height of the tool at the centre. Fairpath counts the carriages' own height.
import { workRadiusOf } from '../../delta-reach.ts';
import type { WrittenJoint, WrittenProfile } from '../../profile-schema.ts';
import type { Limits } from '../assumptions.ts';
import type { Report } from '../report.ts';
import type { Settings } from '../settings.ts';
import { speedsOf } from './rails.ts';

export const TOWER_SECTIONS = ['stepper_a', 'stepper_b', 'stepper_c'];

export function deltaOf(
  settings: Settings,
  report: Report,
  limits: Limits,
): Pick<WrittenProfile, 'kinematics' | 'joints'> {
  const [first] = TOWER_SECTIONS;
  const radius =
    settings.positive('printer', 'delta_radius') ?? settings.lack('printer', 'delta_radius', "the towers' radius");
  const armLength =
    settings.positive(first, 'arm_length') ?? settings.lack(first, 'arm_length', 'the length of the arms');
  if (armLength <= radius) settings.refuse(first, 'arm_length', `must be above delta_radius (${radius})`);
  const printRadius = settings.positive('printer', 'print_radius') ?? radius;
  const workRadius = Math.min(printRadius, workRadiusOf({ type: 'delta', radius, armLength }));
  if (workRadius < printRadius) {
    const text = `${Number(workRadius.toFixed(1))} mm, since further out the arms lie almost flat.`;
    report.assume('Working radius', text, '[printer] print_radius');
  }
  const minZ = settings.number('printer', 'minimum_z_position') ?? 0;
  const riseAt = (distance: number): number => Math.sqrt(armLength ** 2 - distance ** 2);
  const firstEndstop =
    settings.number(first, 'position_endstop') ??
    settings.lack(first, 'position_endstop', 'the height of the switches');
  const tops = TOWER_SECTIONS.map(
    (section) => (settings.number(section, 'position_endstop') ?? firstEndstop) + riseAt(radius),
  );
  // With the tool an arm's length below the lowest switch, it can pass right under any tower.
  const parkPosition = Math.max(minZ + 1, Math.min(...tops) - armLength) + riseAt(radius);
  const [a, b, c] = TOWER_SECTIONS.map((_, tower): WrittenJoint => ({
    name: `Tower ${'ABC'[tower]}`,
    ...limits,
    min: minZ + riseAt(radius + workRadius),
    max: tops[tower],
    // Klipper homes all three at the first one's speeds.
    homing: { parkPosition, ...speedsOf(settings, report, first, limits.maxVelocity) },
  }));
  report.assume(
    'Direction of X and Y',
    'Tower A stands on +X in Fairpath and at 210° in Klipper, so the work turns by that much.',
  );
  report.assume('Carriages', 'They get the limits of Z, so the tool is slower than before near the rim.');
  return { kinematics: { type: 'delta', radius, armLength, workRadius, minZ }, joints: [a, b, c] };
}
