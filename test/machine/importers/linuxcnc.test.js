import { expect, test } from 'vitest';
import { importProfile } from '../../../core/machine/importers/import-profile.ts';
import { INI } from './samples.ts';
import { edited, pasted, refusalOf, settingsUnder, subjectsOf } from './support.js';

const changed = (...replacements) => pasted(edited(INI, ...replacements));

/** A machine in mm. `joint` gives each joint's further lines. */
function plain(kinematics, coordinates, joint, rest = '') {
  const sections = [...coordinates].map(
    (letter, index) => `[JOINT_${index}]\n${joint(index)}\nMAX_VELOCITY = 90\nMAX_ACCELERATION = 700`,
  );
  return `[KINS]\nKINEMATICS = ${kinematics}\n[TRAJ]\nLINEAR_UNITS = mm\nCOORDINATES = ${coordinates}\n${sections.join('\n')}\n${rest}`;
}
const TRAVEL = 'MIN_LIMIT = -100\nMAX_LIMIT = 100';
const withRotary = (lines, rest) => plain('trivkins', 'XYZAB', (index) => (index === 3 ? lines : TRAVEL), rest);

test("inches become mm, and the tightest of the joint's, the axis's and the machine's limits counts", () => {
  const { kind, profile, leftOut } = pasted(INI);
  expect(kind).toBe('LinuxCNC');
  expect(profile).toMatchObject({
    name: 'Plank router',
    period: 0.0005,
    pathTolerance: 0.0508,
    units: 'inch',
    spindle: { minRpm: 4000, maxRpm: 18000 },
    toolChangePosition: { x: 254, y: 25.4, z: -6.35 },
  });
  expect(profile.joints[0]).toEqual({
    name: 'X',
    maxVelocity: 101.6,
    maxAcceleration: 508,
    maxJerk: 5080,
    min: 0,
    max: 508,
    backlash: 0.0508,
    homing: { order: 1, towards: 'min', switchPosition: -6.35, parkPosition: 25.4, seekSpeed: 25.4, latchSpeed: 2.54 },
  });
  expect(profile.joints[1]).toMatchObject({
    maxVelocity: 127,
    homing: { order: 2, towards: 'max', switchPosition: 1028.7 },
    secondMotor: { name: 'Y2', switchPosition: 1029.208 },
  });
  expect(profile.joints[2]).toMatchObject({ min: -127, maxVelocity: 50.8, homing: { order: 0, parkPosition: -12.7 } });
  expect(leftOut.flatMap(({ settings }) => settings)).toEqual([
    '[EMCIO] TOOL_TABLE',
    '[RS274NGC] RS274NGC_STARTUP_CODE',
    '[JOINT_0] STEP_SCALE',
    '[TRAJ] ANGULAR_UNITS',
    '[DISPLAY] DISPLAY',
  ]);
});

test('the first of two values counts, and remarks and continued lines are understood', () => {
  const { json } = changed(
    ['MAX_LIMIT = 20\n', '  MAX_LIMIT=20 # measured\n; MAX_LIMIT = 3\nMAX_LIMIT = 7\n'],
    ['10 1 -0.25', '10 \\\n  1 \\\n -0.25'],
  );
  expect(json).toBe(pasted(INI).json);
  expect(changed(['Plank router', 'Router #2']).profile.name).toBe('Router #2');
});

test('a jerk limit counts only where the S-curve planner used it', () => {
  const jerk = ['BACKLASH', 'MAX_JERK = 1000\nBACKLASH'];
  expect(changed(jerk).profile.joints[0].maxJerk).toBe(5080);
  expect(settingsUnder(changed(jerk).leftOut, 'Jerk limits')).toEqual(['[JOINT_0] MAX_JERK']);
  const { joints } = changed(jerk, ['[TRAJ]', '[TRAJ]\nPLANNER_TYPE = 1\nMAX_LINEAR_JERK = 2000']).profile;
  expect(joints.map(({ maxJerk }) => maxJerk)).toEqual([25400, 50800, 50800]);
});

test('one joint that searches for no switch leaves the machine without, parked at its HOME_OFFSET', () => {
  const { profile, assumed } = changed(['HOME_SEARCH_VEL = 0.75', ''], ['HOME_OFFSET = 0.125', 'HOME_OFFSET = -1']);
  expect(profile.homeSwitches).toBe(false);
  expect(profile.joints[2].homing.parkPosition).toBe(-25.4);
  expect(settingsUnder(assumed, 'Homing')).toEqual(['[JOINT_3]']);
});

test.each([
  ['HOME = 1\n', 'HOME = -0.2\n', 'assumed', 'Park position'],
  ['HOME_LATCH_VEL = -0.1', 'HOME_LATCH_VEL = 0.1', 'assumed', 'Switch position'],
  ['BACKLASH', 'HOME_USE_INDEX = YES\nBACKLASH', 'assumed', 'Switch position'],
  ['HOME_SEQUENCE = 1', '', 'assumed', 'Homing order'],
  ['= 500000', '= 10000000', 'assumed', 'Setpoint period'],
  ['HOME_OFFSET = -0.25', 'HOME_OFFSET = 15', 'leftOut', 'Home switch'],
  ['10 1 -0.25', '10 1 2', 'leftOut', 'Tool-change position'],
  ['BACKLASH', 'COMP_FILE = x.comp\nBACKLASH', 'leftOut', 'Screw compensation'],
])('%j as %j is listed as %s', (from, to, list, subject) => {
  expect(subjectsOf(pasted(INI)[list])).not.toContain(subject);
  expect(subjectsOf(changed([from, to])[list])).toContain(subject);
});

test('a rotary axis is in degrees, and endless if it wraps or has no limits', () => {
  const limited = 'MIN_LIMIT = -100\nMAX_LIMIT = 50\nHOME_SEARCH_VEL = -10\nHOME_OFFSET = -100';
  const { profile, leftOut } = pasted(withRotary(limited).replace('[TRAJ]', '[TRAJ]\nANGULAR_UNITS = grad'));
  expect(profile.joints[3]).toMatchObject({ min: -90, max: 45, maxVelocity: 81, homing: { switchPosition: -90 } });
  expect(settingsUnder(leftOut, 'Further axes')).toEqual(['B']);
  for (const text of [withRotary(''), withRotary(TRAVEL, '[AXIS_A]\nWRAPPED_ROTARY = 1')]) {
    expect(pasted(text).profile.joints[3]).toMatchObject({ min: -1e7, max: 1e7 });
  }
  for (const unusable of ['MIN_LIMIT = 0\nMAX_LIMIT = 0', 'TYPE = LINEAR']) {
    const imported = pasted(withRotary(unusable));
    expect([imported.profile.joints.length, settingsUnder(imported.leftOut, 'A axis')]).toEqual([3, ['[JOINT_3]']]);
  }
});

test("a CoreXY has its axes' travel, and parks where its joints' HOME puts the tool", () => {
  const axes = '[AXIS_X]\nMIN_LIMIT = 0\nMAX_LIMIT = 300\n[AXIS_Y]\nMIN_LIMIT = 0\nMAX_LIMIT = 200';
  const { profile } = pasted(plain('corexykins', 'XYZ', (index) => ['HOME = 50', 'HOME = 10', TRAVEL][index], axes));
  expect(profile.homeSwitches).toBe(false);
  expect(profile.kinematics).toMatchObject({
    x: { max: 300, homing: { parkPosition: 30 } },
    y: { homing: { parkPosition: 20 } },
  });
  expect(profile.joints.map(({ min, max }) => [min, max]).flat()).toEqual([-300, 200, 0, 500, -100, 100]);
});

test("a delta's size comes from its HAL file, and is otherwise said to be assumed", () => {
  const tower = 'MIN_LIMIT = 100\nMAX_LIMIT = 500\nHOME_OFFSET = 505\nHOME = 420\nHOME_SEARCH_VEL = 30';
  const ini = { name: 'delta.ini', text: plain('lineardeltakins', 'XYZ', () => tower) };
  const hal = {
    name: 'delta.hal',
    text: '# setp lineardeltakins.R 1\nsetp lineardeltakins.R 150\nsetp lineardeltakins.L 310.5',
  };
  const { profile, assumed } = importProfile([hal, ini]);
  expect(profile.kinematics).toEqual({ type: 'delta', radius: 150, armLength: 310.5 });
  expect(profile.joints[2].homing).toMatchObject({ switchPosition: 505, parkPosition: 420 });
  expect(subjectsOf(assumed)).not.toContain("The delta's size");
  expect(subjectsOf(importProfile([ini]).assumed)).toContain("The delta's size");
});

test('a file from before 2.8 has one section for each axis', () => {
  const old = plain('', 'XYZ', () => TRAVEL)
    .replace(/^.*\n.*\n/, '')
    .replaceAll('JOINT_', 'AXIS_')
    .replace('= mm', '= 0.03937007874');
  expect(pasted(old).profile.joints[2]).toMatchObject({ name: 'Z', min: -2540, maxVelocity: 2286 });
});

test('included files are read if they are given, and named if they are not', () => {
  const [head, tail] = INI.split(/(?=\[AXIS_Z\])/);
  const main = { name: 'router.ini', text: `${head}#INCLUDE parts/z.inc` };
  expect(importProfile([{ name: 'z.inc', text: tail }, main]).json).toBe(pasted(INI).json);
  expect(refusalOf(main)).toContain('It may be in parts/z.inc: choose all the files together');
  expect(refusalOf(main, { name: 'z.inc', text: tail.replace('-5', 'low') })).toMatch(/^z.inc, line 2: /);
});

test.each([
  ['MAX_VELOCITY = 4.5', 'MAX_VELOCITY = fast', 'line 40: [JOINT_0] MAX_VELOCITY must be a number, not "fast"'],
  ['MAX_VELOCITY = 4.5', 'MAX_VELOCITY = 0', 'line 40: [JOINT_0] MAX_VELOCITY must be above 0'],
  ['MAX_VELOCITY = 4.5', 'MAX_VELOCITY 4.5', 'line 40: expected NAME = value'],
  ['[JOINT_0]', '[JOINT_0', 'line 38: "[JOINT_0" lacks its closing ]'],
  ['# The big', 'A = big', 'line 1: "A = big router" stands before the first [SECTION]'],
  ['= inch', '= feet', 'line 24: [TRAJ] LINEAR_UNITS must be mm or inch, not "feet"'],
  ['LINEAR_UNITS = inch', '', 'line 22: [TRAJ] LINEAR_UNITS is missing'],
  ['trivkins', 'scarakins', 'line 19: [KINS] KINEMATICS is "scarakins"'],
  ['X Y Y Z', 'X Z', 'line 23: [TRAJ] COORDINATES gives no Y axis'],
  ['TYPE = LINEAR', 'TYPE = ANGULAR', 'line 39: [JOINT_0] TYPE must be LINEAR for X'],
  ['MIN_LIMIT = -5', '', "line 76: [JOINT_3] MIN_LIMIT is missing, which gives an end of Z's travel"],
  ['MIN_LIMIT = -5', 'MIN_LIMIT = 5', 'leaves Z no travel'],
  ['10 1 -0.25', '10 1', 'line 16: [EMCIO] TOOL_CHANGE_POSITION must list X, Y and Z'],
  [
    '40.52\nHOME_SEARCH_VEL = 1.5',
    '0\nHOME_SEARCH_VEL = -1',
    'line 68: [JOINT_2] HOME_SEARCH_VEL must have the same sign',
  ],
  ['40.52', '50', 'line 58: the settings from here on give a faulty profile: joints[1].secondMotor.switchPosition'],
])('%j as %j is refused', (from, to, problem) => expect(refusalOf(edited(INI, [from, to]))).toContain(problem));
