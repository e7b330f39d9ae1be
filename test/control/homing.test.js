import { expect, it } from 'vitest';
import { seededRandom } from '../support/hostile-paths.js';
import { mill } from '../support/machines.js';
import { gap } from '../support/measure.js';
import { preset } from '../support/presets.js';
import { RestlessClock, Rig } from '../support/rig.js';

const homing = { switchPosition: 20, parkPosition: 5, seekSpeed: 50, latchSpeed: 3 };
const profile = mill({}, { min: -20, max: 20, homing });

function expectHomed(rig) {
  rig.until(({ state }) => state !== 'homing');
  expect(rig.status).toMatchObject({ state: 'idle', homed: true, machinePosition: [5, 5, 5, 0], notice: undefined });
  rig.wait(0.1);
  // The switch is seen within one period of the slow approach.
  for (const position of rig.drive.truePosition.slice(0, 3)) expect(Math.abs(position - 5)).toBeLessThanOrEqual(0.0031);
}

it.each([
  ['in the middle', [1.234, -7.7, 3, 0]],
  ['at the far end', [-20, -20, -20, 0]],
  ['on its switches', [20.4, 23, 20, 0]],
  ['on its limit switches', [36, -36, 36, 0]],
])('finds the true position of a machine that powers up %s', (_, position) => {
  const rig = new Rig({ profile, homed: false, position });
  expect(rig.status).toMatchObject({ state: 'unhomed', machinePosition: [0, 0, 0, 0] });
  rig.send('home');
  expectHomed(rig);
});

it('lifts Z clear before X and Y move', () => {
  const rig = new Rig({ profile, homed: false, position: [0, 0, -10, 0] });
  rig.send('home');
  rig.until(() => rig.drive.truePosition[0] !== 0);
  expect(rig.drive.truePosition[2]).toBeCloseTo(5, 1);
});

it('homes although time passes unevenly while the controller works', () => {
  for (let seed = 0; seed < 30; seed++) {
    const rig = new Rig({ profile, homed: false, clock: new RestlessClock(0.003, seededRandom(seed)) });
    rig.send('home');
    expectHomed(rig);
  }
});

it('rides out a long stall just before a switch', () => {
  const rig = new Rig({ profile, homed: false, position: [0, 0, 0, 0] });
  rig.send('home');
  rig.until(() => rig.drive.truePosition[2] > 19);
  rig.clock.advance(2000);
  expectHomed(rig);
});

it('gives up on a switch that is not there, and names it', () => {
  const rig = new Rig({ profile, homed: false, position: [0, 0, -500, 0] });
  rig.send('home');
  rig.until('unhomed');
  expect(rig.status.notice).toMatch(/^Z's home switch was not found/);
  expect(gap(rig.drive.truePosition, [0, 0, -410, 0])).toBeLessThan(0.01);
});

it.each(['stop', 'feedHold'])('is ended by %s, and leaves the machine unhomed', (command) => {
  const rig = new Rig({ profile });
  rig.send('home');
  rig.wait(0.2);
  rig.send(command);
  expect(rig.until('unhomed')).toBeLessThan(0.1);
  expect(rig.status.speed).toBe(0);
});

it('nothing else moves an unhomed machine but slow jogs', () => {
  const rig = new Rig({ homed: false });
  const refusals = [
    rig.send('mdi', { text: 'G0 X1', units: 'mm' }),
    rig.send('goTo', { place: 'park' }),
    rig.start('G0 X1'),
  ];
  expect(refusals).toEqual(Array(3).fill('Home the machine first.'));
  rig.wait(0.1);
  expect(rig.status.machinePosition).toEqual([0, 0, 0, 0]);
  rig.send('jogStep', { axis: 0, distance: -20, speed: 100 });
  expect(rig.until('unhomed')).toBeCloseTo(2.04, 1);
  expect(rig.status.machinePosition).toEqual([-20, 0, 0, 0]);
});

it('a tripped limit switch can be jogged off, and no further on', () => {
  const rig = new Rig();
  rig.drive.slip([100, 0, 0, 0]);
  expect(rig.carryOut('jogStep', { axis: 0, distance: 190, speed: 50 }).state).toBe('alarm');
  expect(rig.send('jogStep', { axis: 0, distance: -1, speed: 5 })).toBe('Reset the alarm first.');
  rig.send('resetAlarm');
  expect(rig.status.inputs.limitSwitches).toEqual([1, 0, 0]);
  expect(rig.send('jogStep', { axis: 0, distance: 1, speed: 5 })).toMatch(/upper limit switch. Jog it the other way/);
  expect(rig.send('jogStart', { axis: 0, direction: 1, speed: 5 })).toMatch(/upper limit switch/);
  expect(rig.carryOut('jogStep', { axis: 0, distance: -5, speed: 5 })).toMatchObject({
    state: 'unhomed',
    inputs: { limitSwitches: [0, 0, 0] },
  });
  expect(rig.carryOut('home').state).toBe('idle');
});

it('an unhomed delta jogs its carriages together, and only so', () => {
  const rig = new Rig({ profile: preset('delta'), homed: false });
  expect(rig.send('jogStep', { axis: 0, distance: 1, speed: 5 })).toMatch(/only along Z/);
  rig.carryOut('jogStep', { axis: 2, distance: -3, speed: 50 });
  expect(rig.setpoints.at(-1).map((value) => Number(value.toFixed(9)))).toEqual([-3, -3, -3, 0]);
});

it('a machine without switches is homed where the operator has parked it, and has its soft limits from there', () => {
  const rig = new Rig({ profile: mill({ homeSwitches: false }, { homing: { parkPosition: 190 } }), homed: false });
  expect(rig.send('home')).toMatch(/Home here/);
  rig.carryOut('jogStep', { axis: 1, distance: -4, speed: 5 });
  expect(rig.carryOut('homeHere')).toMatchObject({ state: 'idle', machinePosition: [190, 190, 190, 0] });
  expect(rig.carryOut('jogStep', { axis: 1, distance: 50, speed: 50 }).machinePosition[1]).toBe(200);
  expect(new Rig({ homed: false }).send('homeHere')).toMatch(/has home switches/);
});
