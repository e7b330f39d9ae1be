import { afterEach, describe, expect, test } from 'vitest';
import { parkedJoints } from '../../../core/machine/slides.ts';
import { onEthercat } from '../../support/ethercat-profiles.js';
import { endRigs, EthercatRig } from '../../support/ethercat-rig.js';
import { smallMill, writtenPreset } from '../../support/klipper-profiles.js';

afterEach(endRigs);

const NEAR_HOME = { position: [-0.31, 0.77, 1.13, 0] };
/** A cycle at the latch speed, and a few counts. */
const TOLERANCE = 0.005;

function gantry() {
  const written = smallMill();
  written.joints[1].secondMotor = { name: 'Y2' };
  return written;
}
const byDrives =
  (...joints) =>
  ({ motors }) =>
    joints.forEach((joint) => (motors[joint].homesItself = true));
const rigOf = (written, change, options) =>
  new EthercatRig(onEthercat(written, change), { ...options, iron: { ...NEAR_HOME, ...options?.iron } });

function expectHomed(rig, tolerance = TOLERANCE) {
  rig.home().wait(0.02);
  expect(rig.errorFrom(parkedJoints(rig.profile, 0))).toBeLessThanOrEqual(tolerance);
}

describe('by switches', () => {
  test('squares a gantry whose motors count opposite ways', () => {
    const rig = rigOf(gantry(), ({ motors }) => (motors[1].secondMotor.countsPerUnit *= -1));
    expect(rig.iron.trueSkew[1]).toBeGreaterThan(0.5);
    expectHomed(rig);
    expect(Math.abs(rig.iron.trueSkew[1])).toBeLessThanOrEqual(2 * TOLERANCE);
  });

  test('homes an H-bot, and stops it at the limit switch of a slide', () => {
    const written = smallMill();
    const slide = { min: -40, max: 3, homing: written.joints[0].homing };
    written.kinematics = { type: 'hbot', x: slide, y: slide };
    for (const joint of written.joints.slice(0, 2)) Object.assign(joint, { min: -100, max: 100, homing: undefined });
    const rig = rigOf(written);
    rig.carryOut('jogStep', { axis: 1, distance: 30, speed: 10 });
    expect(rig.status.notice).toMatch(/^Y ran on to its upper limit switch/);
    rig.reset();
    expectHomed(rig, 2 * TOLERANCE);
  });

  test.each([
    ['its own', () => {}],
    [
      'the home',
      ({ motors }, { joints }) => {
        motors[0].maxLimit = motors[0].home;
        joints[0].homing.switchPosition = 4;
      },
    ],
  ])('a jog stops at a limit switch on %s input, and can then only leave it', (_, change) => {
    const rig = rigOf(smallMill(), change);
    rig.carryOut('jogStep', { axis: 0, distance: 30, speed: 10 });
    expect(rig.status.notice).toMatch(/^X ran on to its upper limit switch/);
    expect(rig.reset()).toMatchObject({ state: 'unhomed', inputs: { limitSwitches: [1, 0, 0] } });
    expect(rig.send('jogStep', { axis: 0, distance: 1, speed: 10 })).toMatch(/Jog it the other way/);
    const { state, inputs } = rig.carryOut('jogStep', { axis: 0, distance: -2, speed: 10 });
    expect([state, inputs.limitSwitches]).toEqual(['unhomed', [0, 0, 0]]);
    expectHomed(rig);
  });
});

describe("by the drives' own mode", () => {
  test("keeps the profile's order, beside a joint that homes by its switch, and can be done again", () => {
    const rig = rigOf(smallMill(), byDrives(0, 2));
    expectHomed(rig);
    const [x, y, z] = rig.servos.map(({ received }) => received.filter(({ mode }) => mode === 6));
    expect(y).toEqual([]);
    expect(z.at(-1).cycle).toBeLessThan(x[0].cycle);
    rig.mdi('G0 X-3 Z-2');
    expectHomed(rig);
  });

  /** Y2's drive takes its switch to be so many mm above its zero. */
  const trimmedBy = (offset) => (connection) => {
    byDrives(0, 1, 2)(connection);
    connection.devices[2].startup = [{ index: '0x607C', bytes: 4, value: 10_000 * offset }];
  };

  test.each([0, 0.5, -0.5])('squares a gantry to its two zeros, with a home offset of %d mm', (offset) => {
    const rig = rigOf(gantry(), trimmedBy(offset));
    expectHomed(rig);
    expect(rig.iron.trueSkew[1]).toBeCloseTo(-offset, 3);
  });

  test('refuses to take more than maxSkew out of a gantry', () => {
    const { state, notice } = rigOf(gantry(), trimmedBy(3)).carryOut('home');
    expect([state, notice]).toEqual(['unhomed', expect.stringMatching(/^Y and Y2 are 3.00 mm out of square/)]);
  });

  test("homes a delta's carriages together", () => {
    const profile = onEthercat(writtenPreset('simulated-delta'), byDrives(0, 1, 2));
    const position = [3, 5, 4, 0].map((below, joint) => (profile.joints[joint]?.homing.switchPosition ?? 0) - below);
    const rig = new EthercatRig(profile, { iron: { position } });
    expectHomed(rig);
    expect(new Set(rig.servos.map(({ received }) => received.find(({ mode }) => mode === 6).cycle)).size).toBe(1);
  });

  test('finds the same place with backlash, whichever way the joint last went', () => {
    const rig = rigOf(smallMill(), (connection, { joints }) => {
      byDrives(0, 1, 2)(connection);
      joints[2].backlash = 0.2;
    });
    const places = [-1, 1].map((distance) => {
      rig.carryOut('jogStep', { axis: 2, distance, speed: 10 });
      rig.home().wait(0.02);
      return rig.iron.truePosition[2];
    });
    expect(places[1]).toBeCloseTo(places[0], 3);
    expect(Math.abs(places[0])).toBeLessThanOrEqual(0.1 + TOLERANCE);
  });

  test.each([0, 0.002, 0.3])('is halted by Stop after %d s, and the position stays true', (seconds) => {
    const rig = rigOf(smallMill(), byDrives(2), { iron: { position: [0, 0, -30, 0] } });
    rig.send('home');
    rig.wait(seconds);
    expect(rig.carryOut('stop')).toMatchObject({
      state: 'unhomed',
      notice: expect.stringMatching(/^Homing was stopped/),
    });
    const { machinePosition } = rig.carryOut('jogStep', { axis: 2, distance: -1, speed: 10 });
    rig.wait(0.02);
    expect(machinePosition[2]).toBeCloseTo(20 * seconds - 1, 0);
    expect(rig.errorFrom(machinePosition.with(2, machinePosition[2] - 30))).toBeLessThan(0.001);
  });

  const startup = (index, subindex, bytes, value) => (connection, written) => {
    byDrives(2)(connection);
    connection.devices[2].startup = [{ index, subindex, bytes, value }];
    written.period = 0.004;
  };

  test.each([
    ['has no method', startup('0x6098', 0, 1, 0), 'alarm', /^Z's drive could not home itself/],
    ['has no speed', startup('0x6099', 1, 4, 0), 'unhomed', /^Z's drive does not home itself; check its homing/],
  ])('names a drive that %s', (_, change, state, notice) => {
    const rig = rigOf(smallMill(), change);
    expect(rig.carryOut('home')).toMatchObject({ state, homed: false, notice: expect.stringMatching(notice) });
  });
});
