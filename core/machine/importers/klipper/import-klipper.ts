// A profile from Klipper's printer.cfg.
import type { WrittenProfile } from '../../profile-schema.ts';
import {
  asCoreXy,
  assumedPathTolerance,
  assumeNoSpindle,
  assumeNoSwitches,
  limitsOf,
  PERIOD,
  type Imported,
  type Limits,
} from '../assumptions.ts';
import type { Reason, Report } from '../report.ts';
import type { Settings } from '../settings.ts';
import { quoted, type SourceFile } from '../source.ts';
import { deltaOf, TOWER_SECTIONS } from './delta.ts';
import { railOf, secondMotorOf } from './rails.ts';
import { readConfig } from './read-config.ts';
import { wiringOf } from './wiring.ts';

const RAIL_SECTIONS = ['stepper_x', 'stepper_y', 'stepper_z'];

const REASONS: readonly Reason[] = [
  [
    /^\[stepper_[abc]\] (angle|arm_length)$|^\[delta_calibrate/,
    'Delta calibration',
    'Fairpath has three equal arms, on towers exactly 120° apart.',
  ],
  [
    /^\[(dual_carriage|manual_stepper)/,
    'Further axes',
    'Klipper does not move them with X, Y and Z. Add a rotary axis in the form.',
  ],
  [
    /^\[(safe_z_home|homing_override|endstop_phase)|^\[stepper_.* (homing|second_homing|position)_/,
    'Homing details',
    'They are not in use, or Fairpath homes in its own way.',
  ],
  [
    /^\[(bed_|probe|bltouch|z_tilt|quad_gantry|screws_tilt|skew_|axis_twist)/,
    'Probe and levelling',
    'Probe a height map on the Probe page instead.',
  ],
  [
    /^\[(input_shaper|resonance_tester|printer|gcode_arcs)/,
    'Corners and ringing',
    'Fairpath goes by its path tolerance and the jerk limits.',
  ],
  [
    /^\[(gcode_macro|delayed_gcode)/,
    'Macros',
    "They are in Klipper's own language. Write G-code ones on the Set-up page.",
  ],
  [
    /^\[(stepper_|tmc|mcu|board_pins|output_pin|pwm_|static_|servo|ad5206|mcp4|dac0)/,
    'Steps and wiring',
    'Fairpath does not use them.',
  ],
  [
    /^\[(extruder|heater_|verify_heater|fan|controller_fan|temperature_|therm|filament|firmware_retraction)/,
    'Printing',
    'Fairpath has no extruders, heaters or fans.',
  ],
];

export function importKlipper(main: SourceFile, others: readonly SourceFile[], report: Report): Imported {
  const settings = readConfig(main, others);
  const type =
    settings.take('printer', 'kinematics')?.value ?? settings.lack('printer', 'kinematics', 'the build of the machine');
  if (!['cartesian', 'corexy', 'delta'].includes(type)) {
    settings.refuse('printer', 'kinematics', `is ${quoted(type)}; Fairpath has cartesian, corexy and delta`);
  }
  const speed =
    settings.positive('printer', 'max_velocity') ?? settings.lack('printer', 'max_velocity', 'the top speed');
  const acceleration =
    settings.positive('printer', 'max_accel') ?? settings.lack('printer', 'max_accel', 'the acceleration');
  const vertical = limitsOf(
    report,
    Math.min(speed, settings.positive('printer', 'max_z_velocity') ?? speed),
    Math.min(acceleration, settings.positive('printer', 'max_z_accel') ?? acceleration),
  );
  const mechanics =
    type === 'delta'
      ? deltaOf(settings, report, vertical)
      : railsOf(settings, report, type === 'corexy', limitsOf(report, speed, acceleration), vertical);
  assumeNoSpindle(report);
  const profile = { name: '', period: PERIOD, pathTolerance: assumedPathTolerance(report), ...mechanics };
  const sections = type === 'delta' ? TOWER_SECTIONS : RAIL_SECTIONS;
  const connection = wiringOf(settings, report, profile, sections, main.text);
  report.leaveTheRest(settings, REASONS);
  return { profile: { ...profile, connection }, places: sections.map((section) => settings.placeOfSection(section)) };
}

function railsOf(
  settings: Settings,
  report: Report,
  isCoreXy: boolean,
  horizontal: Limits,
  vertical: Limits,
): Pick<WrittenProfile, 'kinematics' | 'joints' | 'homeSwitches'> {
  const rails = (['X', 'Y', 'Z'] as const).map((name) => {
    const rail = railOf(settings, report, name, name === 'Z' ? vertical : horizontal);
    const canSquare = rail.homing !== undefined && (name === 'Z' || !isCoreXy);
    return { ...rail, secondMotor: secondMotorOf(settings, report, name, canSquare) };
  });
  const unswitched = RAIL_SECTIONS.filter((_, axis) => !rails[axis].homing).map((section) => `[${section}]`);
  if (unswitched.length > 0)
    assumeNoSwitches(report, 'Not every axis has a switch that Fairpath can use.', ...unswitched);
  const z = rails[2];
  if (z.homing?.towards === 'min') {
    // Klipper's own order. Going down first could land the tool on whatever it stands over.
    z.homing.order = 3;
    const text =
      'Z homes downward, after X and Y, as a printer does. A cutter longer than the nozzle would hit the table.';
    report.assume('Homing of Z', text, '[stepper_z] position_endstop');
  }
  const homeSwitches = unswitched.length === 0 && undefined;
  if (isCoreXy) {
    const { kinematics, motors } = asCoreXy(report, rails);
    return { kinematics, homeSwitches, joints: [...motors, z] };
  }
  report.assume(
    'Speed of X and Y',
    "Each gets the tool's limits, so together they can be faster than before.",
    '[printer] max_velocity, max_accel',
  );
  return { kinematics: { type: 'cartesian' }, homeSwitches, joints: [rails[0], rails[1], z] };
}
