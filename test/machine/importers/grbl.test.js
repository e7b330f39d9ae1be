import { expect, test } from 'vitest';
import { GRBL } from './samples.ts';
import { edited, pasted, refusalOf, settingsUnder, subjectsOf } from './support.js';

const changed = (...replacements) => pasted(edited(GRBL, ...replacements));
const travelOf = ({ min, max, homing }) => [min, max, homing.switchPosition, homing.parkPosition];

test('the travel is negative, with each switch at the end that $23 names, and speeds are per second', () => {
  const { kind, profile, leftOut, assumed } = pasted(GRBL);
  expect(kind).toBe('GRBL');
  expect(profile).toMatchObject({ dialect: 'grbl', spindle: { minRpm: 6000, maxRpm: 24000 } });
  expect(profile.joints.map(travelOf)).toEqual([
    [-600, 0, -600, -598],
    [-400, 0, -400, -398],
    [-90, 0, 0, -2],
  ]);
  expect(profile.joints[1]).toMatchObject({ maxVelocity: 80, maxAcceleration: 300, maxJerk: 3000 });
  expect(profile.joints[1].homing).toMatchObject({ order: 2, towards: 'min', seekSpeed: 25, latchSpeed: 2 });
  expect(profile.joints[2].homing).toMatchObject({ order: 1, towards: 'max', seekSpeed: 20 });
  expect(subjectsOf(assumed)).toEqual(expect.arrayContaining(['Jerk', 'Homing speeds', 'Spin-up time']));
  expect(leftOut.flatMap(({ settings }) => settings)).toEqual(['$0, $1, $3, $100, $101, $102', '$11', '$13']);
});

test.each([
  ['remarks', (line) => `${line} (was $110=5, mm/min)`],
  ['blanks', (line) => `${line.replace('=', ' = ')}    (a setting)  `],
  ['time stamps', (line) => `[12:04:55.120] << ${line}\r\n<Idle|MPos:0.000,0.000,0.000|FS:0,0>`],
  ['lines that are commented out', (line) => `${line} ; $130=7\n# $131=8\n// $132=9`],
  ['a refused value', (line) => `${line}\n>>> $111=1\nerror:8`],
  ['everything on one line', (line) => line, ' '],
])('a console with %s gives the same profile', (_, decorate, separator = '\n') => {
  const text = `Grbl 1.1h ['$' for help]\n$$${GRBL.split('\n').map(decorate).join(separator)}`;
  expect(pasted(text).json).toBe(pasted(GRBL).json);
});

test("a sender's JSON export gives the same profile", () => {
  const entries = Object.fromEntries([...GRBL.matchAll(/(.+)=(.+)/g)].map(([, key, value]) => [key, value]));
  for (const indent of [0, 2]) expect(pasted(JSON.stringify(entries, undefined, indent)).json).toBe(pasted(GRBL).json);
});

test('of two values the last counts, and the list says so', () => {
  const { profile, assumed } = pasted(`${GRBL}$110=3000\n$111=4800`);
  expect(profile.joints[0].maxVelocity).toBe(50);
  expect(settingsUnder(assumed, 'Repeated settings')).toEqual(['$110']);
});

test('with hard limits the travel and G28 keep off the switches', () => {
  const { profile } = changed(['$21=0', '$21=1']);
  expect(travelOf(profile.joints[2])).toEqual([-88, -2, 0, -2]);
  expect(profile.g28Position).toEqual([-2, -2, -2, 0]);
});

test.each([
  ['$22=1', '$22=9'],
  ['ok', '[OPT:VZ,15,128]'],
])('zero is the park position where %s becomes %s', (...replacement) => {
  const [x, , z] = changed(replacement).profile.joints;
  expect([travelOf(x), travelOf(z)]).toEqual([
    [0, 598, -2, 0],
    [-88, 0, 2, 0],
  ]);
});

test('without homing, zero is the front left corner, and the travel is in doubt', () => {
  const { profile, assumed } = changed(['$22=1', '$22=0'], ['$20=1', '$20=0']);
  expect(profile.homeSwitches).toBe(false);
  expect(profile.joints.map(({ min, max, homing }) => [min, max, homing.parkPosition])).toEqual([
    [0, 600, 0],
    [0, 400, 0],
    [-90, 0, 0],
  ]);
  expect(subjectsOf(assumed)).toEqual(expect.arrayContaining(['Homing', 'Travel']));
});

test('a laser with zeros for Z is not sent looking for a Z switch', () => {
  const { profile } = changed(['$32=0', '$32=1'], ['$30=24000', '$30=255'], ['$112=1200.000', '$112=0']);
  expect(profile).toMatchObject({ laser: { fullPowerS: 255 }, homeSwitches: false });
  expect(profile.spindle).toBeUndefined();
});

test('a CoreXY build, and the stored places in the units of $13', () => {
  const { profile } = changed(['ok', '[OPT:VC,15,128]\n[G30:-1.000,-2.000,-0.500]'], ['$13=0', '$13=1']);
  expect(profile.kinematics).toMatchObject({ type: 'hbot', x: { min: -600, max: 0, homing: { towards: 'min' } } });
  expect(profile.joints[0]).toMatchObject({ min: -400, max: 600, maxVelocity: 80, maxAcceleration: 300 });
  expect(profile.g30Position).toEqual([-25.4, -50.8, -12.7, 0]);
});

const HAL = `$44=4 $45=2 $46=1 $113=10800 $123=900 $133=0 $114=500 $160=0.05 $161=3 $171=0.2 $182=30 $192=600
$376=1 $394=2.5 $800=7000 $75=secret`;

test('grblHAL adds the homing order, a gantry, backlash, jerk and a rotary axis', () => {
  const imported = pasted(GRBL + HAL);
  const { joints, spindle } = imported.profile;
  expect(joints.map(({ homing }) => homing?.order)).toEqual([3, 2, 1, undefined]);
  expect(joints.map(({ maxJerk }) => maxJerk)).toEqual([7000, 3000, 2000, 9000]);
  expect(joints.map(({ backlash }) => backlash)).toEqual([0.05, undefined, undefined, undefined]);
  expect(joints[1].secondMotor).toMatchObject({ name: 'Y2', switchPosition: -400 });
  expect(joints[2].homing).toMatchObject({ seekSpeed: 10, latchSpeed: 0.5 });
  expect(joints[3]).toMatchObject({ name: 'A', maxVelocity: 180, max: 1e7 });
  expect(spindle.spinUpTime).toBe(2.5);
  expect(
    ['Backlash', 'Squaring offset', 'Further axes'].map((subject) => settingsUnder(imported.leftOut, subject)),
  ).toEqual([['$161'], ['$171'], ['$114']]);
  expect(JSON.stringify(imported)).not.toContain('secret');
});

test('a linear fourth axis is left out, and an axis in no homing phase has no switch', () => {
  const { profile, leftOut } = pasted(GRBL + edited(HAL, ['$376=1', '$376=0'], ['$44=4', '$44=0']));
  expect(profile.joints).toHaveLength(3);
  expect(profile.homeSwitches).toBe(false);
  expect(settingsUnder(leftOut, 'Further axes')).toEqual(['$113, $123, $133, $114']);
});

test.each([
  ['$111=4800.000', '$111=4800,5', 'line 20: $111 must be a number, not "4800,5"; write decimals with a point'],
  ['$120=400.000', '$120=0', 'line 22: $120 must be above 0, not 0'],
  ['$130=600.000', '$130=0', "line 25: $130 must be X's travel in mm, not 0"],
  ['$131=400.000\n', '', "$131 is missing, which gives Y's travel. Send $$"],
  ['$23=3', '$23=1.5', 'line 9: $23 must be a whole number'],
  ['$27=2.000', '$27=50', 'line 12: $27 must be from 0 to below half of $132 (90), not 50'],
  ['$32=0', '$32=2', 'line 15: $32 says that this is a lathe'],
  ['ok', '[G28:1,2]', 'line 28: [G28] must list X, Y and Z'],
])('%s as %s is refused', (from, to, problem) => expect(refusalOf(edited(GRBL, [from, to]))).toContain(problem));
