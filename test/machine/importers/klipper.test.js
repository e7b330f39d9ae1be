import { expect, test } from 'vitest';
import { importProfile } from '../../../core/machine/importers/import-profile.ts';
import { kinematicsOf } from '../../../core/machine/kinematics/index.ts';
import { parkedTool } from '../../../core/machine/slides.ts';
import { KLIPPER } from './samples.ts';
import { edited, pasted, refusalOf, settingsUnder, subjectsOf } from './support.js';

const changed = (...replacements) => pasted(edited(KLIPPER, ...replacements));

const DELTA = `[printer]
kinematics: delta
max_velocity: 300
max_accel: 2000
max_z_velocity: 120
print_radius: 100
minimum_z_position: -2
[stepper_a]
homing_speed: 60
[stepper_b]
[stepper_c]
#*# <---------------------- SAVE_CONFIG ---------------------->
#*# [printer]
#*# delta_radius = 150
#*# [stepper_a]
#*# arm_length = 390
#*# position_endstop = 280
#*# [stepper_b]
#*# angle = 330.4
#*# [stepper_c]
#*# position_endstop = 281.5
`;

test('a cartesian machine, with the saved endstop and a second motor on Y', () => {
  const { kind, profile, leftOut } = pasted(KLIPPER);
  expect(kind).toBe('Klipper');
  const [x, y, z] = profile.joints;
  expect(x).toMatchObject({ min: -3, max: 320, maxVelocity: 200, maxAcceleration: 1500, maxJerk: 15000 });
  expect(x.homing).toMatchObject({ towards: 'min', switchPosition: -3, seekSpeed: 40, latchSpeed: 20 });
  expect(y).toMatchObject({ min: 0, homing: { towards: 'max', latchSpeed: 4 }, secondMotor: { name: 'Y2' } });
  expect(z).toMatchObject({
    maxVelocity: 20,
    maxAcceleration: 250,
    homing: { order: 1, switchPosition: 59.25, seekSpeed: 5 },
  });
  expect(leftOut.flatMap(({ settings }) => settings)).toEqual([
    'macros.cfg',
    '[printer] square_corner_velocity',
    '[gcode_macro PARK] gcode',
    '[stepper_x] step_pin',
    '[stepper_y1] step_pin',
  ]);
});

test('the file itself comes before the saved block, and its last value before the others', () => {
  const { joints } = changed(
    ['#position_endstop', 'position_endstop'],
    ['[stepper_y1]', '[printer]\nMAX_ACCEL = 900 ; slower\n[stepper_y1]'],
  ).profile;
  expect([joints[2].homing.switchPosition, joints[0].maxAcceleration]).toEqual([58, 900]);
});

test.each(['', 'endstop_pin: !PB2'])('a second motor with %j has no switch of its own, and is not squared', (pin) => {
  const { profile, leftOut } = changed(['endstop_pin: ^PB3', pin]);
  expect(profile.joints[1].secondMotor).toBeUndefined();
  expect(settingsUnder(leftOut, 'Further motors')).toEqual(['[stepper_y1]']);
});

test('a Z that homes downward does so last, with a warning', () => {
  const { profile, assumed } = changed(['= 59.25', '= 0.4']);
  expect(profile.joints.map(({ homing }) => homing.order)).toEqual([2, 2, 3]);
  expect(subjectsOf(assumed)).toContain('Homing of Z');
});

test('a Z that homes on a probe leaves the machine without switches, parked at the top', () => {
  const { profile, leftOut } = changed(['^PB4', 'probe:z_virtual_endstop']);
  expect([profile.homeSwitches, profile.joints[2].homing.parkPosition]).toEqual([false, 60]);
  expect(subjectsOf(leftOut)).toContain('Homing on a probe');
});

test("a CoreXY's motors reach every corner", () => {
  const { kinematics, joints } = changed(['cartesian', 'corexy']).profile;
  expect(kinematics).toMatchObject({ type: 'hbot', x: { min: -3, max: 320 }, y: { homing: { switchPosition: 410 } } });
  expect(joints.flatMap(({ min, max }) => [min, max])).toEqual([-320, 413, -3, 730, 0, 60]);
});

test("a delta's endstops become its carriages' heights", () => {
  const { profile, leftOut } = pasted(DELTA);
  expect(profile.kinematics).toEqual({ type: 'delta', radius: 150, armLength: 390, workRadius: 100, minZ: -2 });
  // Arms of 390 span 150 at a height of 360.
  expect(profile.joints.map(({ homing }) => homing.switchPosition)).toEqual([640, 640, 641.5]);
  expect(profile.joints[1]).toMatchObject({ maxVelocity: 120, homing: { seekSpeed: 60 } });
  expect(parkedTool(profile, 0)[2]).toBeCloseTo(250, 6);
  expect(kinematicsOf(profile).toJoints([-100, 0, -2, 0])[0]).toBeCloseTo(profile.joints[0].min, 6);
  expect(settingsUnder(leftOut, 'Delta calibration')).toEqual(['[stepper_b] angle']);
});

test('includes are followed by name or pattern, each file once', () => {
  const [head, tail] = KLIPPER.split(/(?=\[stepper_x\])/);
  const files = [
    { name: 'axes.cfg', text: `[include printer.cfg.d/a*.cfg]\n${tail}` },
    { name: 'printer.cfg', text: `${head}[include machine/*.cfg]` },
    { name: 'macros.cfg', text: '' },
  ];
  const { json, leftOut } = importProfile(files);
  expect(json).toBe(pasted(KLIPPER).json);
  expect(subjectsOf(leftOut)).not.toContain('Included files');
  expect(refusalOf(files[1])).toContain('It may be in macros.cfg, machine/*.cfg');
});

test.each([
  ['cartesian', 'polar', 'line 4: [printer] kinematics is "polar"'],
  ['max_accel: 1500', 'max_accel: -1', 'line 6: [printer] max_accel must be above 0, not -1'],
  ['max_accel: 1500', '', 'line 3: [printer] max_accel is missing'],
  ['max_accel: 1500', 'max_accel 1500', 'line 6: expected name: value'],
  ['position_max: 410', 'position_max: 0', 'line 22: [stepper_y] position_max must be above position_min (0)'],
  ['= 59.25', '= 61', 'line 44: [stepper_z] position_endstop must lie within the travel, 0 to 60'],
  ['step_pin: PA1', 'homing_positive_dir: maybe', 'line 12: [stepper_x] homing_positive_dir must be true or false'],
])('%j as %j is refused', (from, to, problem) => expect(refusalOf(edited(KLIPPER, [from, to]))).toContain(problem));
