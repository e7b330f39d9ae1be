import { expect, test } from 'vitest';
import { onAvr, smallMill } from '../../support/klipper-profiles.js';
import {
  errorOf,
  klipperRig,
  lastAtRate,
  readyRig,
  stepTimesOf,
  topRateIn,
  watchSteps,
} from '../../support/klipper-rig.js';
import { holdFor } from '../../support/presets.js';

/** From the start of braking until 20 mm/s has fallen by 3 %, which the steps can show. */
const UNSEEN_SECONDS = 0.008;

function holding(speed, change) {
  const rig = readyRig(change);
  rig.wait(0.2);
  rig.send('jogStart', { axis: 0, direction: -1, speed });
  holdFor(rig, 0, 0.39);
  expect(rig.status.speed).toBeCloseTo(speed, 3);
  return rig;
}

test.each([
  ['a lost renewal', 0.15, () => {}, undefined],
  ['a lost renewal, with backlash', 0.15, () => {}, (_, { joints }) => (joints[0].backlash = 0.1)],
  ['its release', 0.1, (rig) => rig.send('jogEnd'), undefined],
])('a held jog runs evenly, and after %s brakes within %d s', (_, seconds, letGo, change) => {
  const rig = holding(20, change);
  const times = stepTimesOf(rig, 0);
  holdFor(rig, 0, 0.39);
  expect(times.length).toBeCloseTo(0.4 * 4000, -0.5);
  const from = rig.clock.now();
  letGo(rig);
  rig.until('idle');
  expect(lastAtRate(times, 4000) - from).toBeGreaterThan(0.07);
  expect(lastAtRate(times, 4000) - from).toBeLessThan(seconds + UNSEEN_SECONDS);
  expect(errorOf(rig)).toBeLessThan(1.1);
});

test('a late renewal slows a held jog for a moment, and one after the lease does not start it again', () => {
  const rig = holding(20);
  rig.wait(0.08);
  holdFor(rig, 0, 0.39);
  expect(rig.status.speed).toBeCloseTo(20, 3);
  rig.wait(0.11);
  holdFor(rig, 0, 0.19);
  expect([rig.status.state, errorOf(rig) < 1.1]).toEqual(['idle', true]);
});

test('a held jog ends on the soft limit, and joins a step of another axis', () => {
  const rig = readyRig();
  const tally = watchSteps(rig);
  rig.send('jogStep', { axis: 0, distance: -8, speed: 10 });
  rig.wait(0.3);
  rig.send('jogStart', { axis: 1, direction: 1, speed: 80 });
  holdFor(rig, 1, 0.5);
  rig.until('idle');
  expect(rig.status.machinePosition).toEqual([-8, 3, 0, 0].map((mm) => expect.closeTo(mm, 9)));
  expect([tally.late, ...tally.excess]).toEqual([0, 0, 0, 0]);
});

test.each([true, false])('the spindle keeps its speed through a held jog (hardware PWM: %s)', (hardwarePwm) => {
  const rig = readyRig(({ spindle }) => Object.assign(spindle, { hardwarePwm, pwmFrequency: 50 }));
  rig.mdi('M3 S10000');
  rig.send('jogStart', { axis: 0, direction: -1, speed: 20 });
  holdFor(rig, 0, 0.59);
  expect(rig.status.speed).toBeCloseTo(20, 3);
  rig.wait(0.6);
  expect([rig.status.state, rig.iron.outputs.spindleDuty]).toEqual(['idle', expect.closeTo(0.5, 2)]);
});

test('a short stall leaves a held jog going', () => {
  const rig = holding(70);
  rig.stall(0.05);
  rig.send('jogRenew', { axis: 0 });
  holdFor(rig, 0, 0.29);
  expect([rig.status.state, rig.status.speed]).toEqual(['jogging', expect.closeTo(70, 3)]);
});

test.each([0.07, 0.1, 0.3])('a stall of %d s ends a slow held jog where its steps end, still homed', (seconds) => {
  const rig = holding(20);
  rig.stall(seconds);
  holdFor(rig, 0, 0.29);
  expect(rig.status).toMatchObject({ state: 'idle', homed: true });
  expect(errorOf(rig)).toBeLessThan(0.51);
  rig.carryOut('jogStep', { axis: 0, distance: 1, speed: 20 });
  expect([errorOf(rig) < 0.51, rig.board.shutdowns]).toEqual([true, []]);
});

test('a stall that stops a fast held jog dead is an alarm, since a motor may have slipped', () => {
  const rig = holding(70);
  rig.stall(0.1);
  rig.wait(0.01);
  expect(rig.status).toMatchObject({ state: 'alarm', homed: false, notice: expect.stringMatching(/stalled for 0.10/) });
});

test('three axes together keep within the step rate of an AVR', () => {
  const profile = onAvr({ ...smallMill(), homeSwitches: false }, ({ motors }) =>
    motors.forEach((m) => (m.stepsPerMm = 800)),
  );
  const rig = klipperRig(profile, { board: { model: 'avr' } }).home();
  const times = stepTimesOf(rig, 0);
  for (const axis of [0, 1, 2]) rig.send('jogStep', { axis, distance: -12, speed: 80 });
  rig.until('idle');
  expect([topRateIn(times), rig.board.shutdowns]).toEqual([expect.closeTo(49_500 / 3, -2.7), []]);
});
