import { expect, test } from 'vitest';
import { PRESETS } from '../../core/machine/presets.ts';
import { adviceOn } from '../../core/machine/profile-advice.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { parkedTool } from '../../core/machine/slides.ts';
import { homedRig } from '../support/presets.js';
import { Rig } from '../support/rig.js';

function read(preset, fields, change = () => {}) {
  const written = { ...JSON.parse(PRESETS.get(preset)), name: 'mine', ...fields };
  change(written, ...written.joints);
  return readProfile(JSON.stringify(written));
}

function problemsOf(...machine) {
  try {
    read(...machine);
    return [];
  } catch (error) {
    return error.problems;
  }
}

const MILL = 'simulated-mill';
const setter = (fields) => ({ toolSetter: { x: 0, y: 0, z: -60, ...fields } });
const changeAt = (x, y, z) => ({ toolChangePosition: { x, y, z } });
const narrowMotor = (profile, motor) => Object.assign(motor, { min: -100, max: 100 });

test.each([
  ['spindle.minRpm: must be below maxRpm (900)', MILL, { spindle: { minRpm: 900, maxRpm: 900, spinUpTime: 1 } }],
  ['spindle.maxRpm: must be above 0, not 0', MILL, { spindle: { maxRpm: 0, spinUpTime: 1 } }],
  ['homeSwitches: must be true or false, without quotes, not "no"', MILL, { homeSwitches: 'no' }],
  ['toolSetter.atEveryChange: must be true or false, without quotes, not 1', MILL, setter({ atEveryChange: 1 })],
  ['joints[0].backlash: must be at most 2, not 3', MILL, {}, (profile, x) => (x.backlash = 3)],
  ['safeZ: must lie within the travel, -80 to 80', MILL, { safeZ: 81 }],
  ['safeZ: must lie within the travel, -80 to 80', MILL, { safeZ: -81, ...setter() }],
  ['safeZ: must lie within the travel, -40 to 162.361', 'simulated-delta', { safeZ: 170 }],
  ['toolChangePosition.x: must lie within the travel, -200 to 200', MILL, changeAt(201, 0, 0)],
  ['toolChangePosition.y: must lie within the travel, -150 to 150', 'simulated-corexy', changeAt(0, -151, 0)],
  ['toolChangePosition.z: must lie within the travel, -80 to 80', MILL, changeAt(0, 0, 90)],
  ['toolChangePosition: x and y must lie within 120 of the centre', 'simulated-delta', changeAt(90, 90, 100)],
  ['toolChangePosition: x and y take M1 beyond its travel', 'simulated-corexy', changeAt(-60, 60, 0), narrowMotor],
  ['toolSetter.y: must lie within the travel, -150 to 150', MILL, setter({ y: 160 })],
  ['toolSetter.z: must be below the safe height (75), at which the tool crosses to it', MILL, setter({ z: 75 })],
  ['toolSetter.z: must be above -180, or even a tool of maxToolLength cannot reach it', MILL, setter({ z: -180 })],
])('%s', (problem, ...machine) => expect(problemsOf(...machine)).toEqual([problem]));

test('places may lie on the ends of the travel, and a setter below it', () => {
  expect(problemsOf(MILL, { safeZ: 80, ...changeAt(-200, 150, 80), ...setter({ z: -120 }) })).toEqual([]);
});

test('without switches, X and Y park at the end nearer to zero, and Z at the top', () => {
  const parked = (change) => parkedTool(read('desktop-router', {}, change), 0).slice(0, 3);
  expect(parked()).toEqual([0, 0, 0]);
  const shifted = (profile, x, y, z) => {
    Object.assign(x, { min: -300, max: -2 });
    Object.assign(y, { min: 3, max: 200 });
    Object.assign(z, { min: 0, max: 45 });
  };
  expect(parked(shifted)).toEqual([-2, 3, 45]);
  const given = (profile, x, y, z) => {
    z.homing = { towards: 'min' };
    x.homing = { towards: 'max' };
    y.homing = { parkPosition: 90 };
  };
  expect(parked(given)).toEqual([300, 90, 0]);
});

test.each([
  ['automaticToolLength: each new tool is measured', MILL, setter()],
  ['toolChangePosition.z: the tool crosses the table at this height', MILL, changeAt(0, 0, 10)],
  ['joints[1].secondMotor: without home switches', 'simulated-gantry-router', { homeSwitches: false }],
  [
    'joints[0]: the tool reaches every corner of X and Y only if this motor goes from -350 to 350',
    'simulated-corexy',
    {},
    narrowMotor,
  ],
  ['g30Position.x: must lie within the travel', MILL, { g30Position: { x: 300 } }],
  ["name: is also a preset's", MILL, { name: 'diode-laser' }],
])('advice: %s', (advice, ...machine) => {
  expect([...adviceOn(read(...machine))]).toEqual([expect.stringContaining(advice)]);
});

test('a setter needs no advice where lengths apply by themselves, or it measures only when asked', () => {
  expect([...adviceOn(read(MILL, { ...setter(), automaticToolLength: true }))]).toEqual([]);
  expect([...adviceOn(read(MILL, setter({ atEveryChange: false })))]).toEqual([]);
});

test.each(['desktop-router', 'benchtop-mill', 'diode-laser'])('the preset %s needs no advice', (name) => {
  expect([...adviceOn(read(name))]).toEqual([]);
});

test.each(['desktop-router', 'benchtop-mill', 'diode-laser'])('the preset %s homes, and cuts from there', (name) => {
  const profile = read(name, { period: 0.004 });
  const rig = new Rig({ profile, homed: false });
  rig.send(profile.homeSwitches === false ? 'homeHere' : 'home');
  rig.until('idle');
  const inward = name === 'benchtop-mill' ? -20 : 20;
  rig.start(`G21 G90 M3 S1000\nG1 X20 F900\nY${inward}\nZ-8\nG0 Z0\nX0 Y0\nM2`);
  expect(rig.finish().outcome).toBe('finished');
  expect(rig.status.machinePosition).toEqual([0, 0, 0, 0].map((zero) => expect.closeTo(zero, 6)));
});

test('a joint with backlash can search for its switch at its top speed', () => {
  const hurried = (profile, x) => Object.assign(x, { backlash: 0.5, homing: { seekSpeed: x.maxVelocity } });
  expect(homedRig(read('benchtop-mill', { period: 0.004 }, hurried)).status.homed).toBe(true);
});
