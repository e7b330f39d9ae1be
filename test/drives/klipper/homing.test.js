import { describe, expect, test } from 'vitest';
import { onKlipper, smallMill, writtenPreset } from '../../support/klipper-profiles.js';
import { errorOf, klipperRig, readyRig, stepTimesOf, topRateIn, watchSteps } from '../../support/klipper-rig.js';

const STEP = 1 / 200;
const NOISY = { seed: 11, faults: { drop: 0.0005, double: 0.0005, corrupt: 0.0005 } };
const PLATE = { min: [-50, -50, -20], max: [3, 3, -2.3456] };

describe('homing', () => {
  test.each(['corexy', 'delta', '4-axis-mill'])('finds the %s to a step, over a noisy line', (name) => {
    const profile = onKlipper(writtenPreset(`simulated-${name}`), (connection, { joints, kinematics }) => {
      for (const motor of connection.motors) motor.stepsPerMm /= 2.5;
      for (const { homing } of [...joints.slice(0, 3), kinematics.x ?? {}, kinematics.y ?? {}]) {
        if (homing) homing.parkPosition = undefined;
      }
    });
    const rig = klipperRig(profile, { cable: NOISY }).home();
    expect(errorOf(rig, rig.drive.read().commanded.position)).toBeLessThan(name === 'corexy' ? 2.2 : 1.1);
    expect(Math.abs(rig.iron.trueSkew[1]) * 80).toBeLessThan(1.1);
    const tally = watchSteps(rig);
    rig.carryOut('jogStep', { axis: 2, distance: -10, speed: 40 });
    rig.carryOut('jogStep', { axis: 1, distance: -3, speed: 40 });
    rig.mdi(`G91 G1 Y-2 Z-1 ${name === '4-axis-mill' ? 'A-20' : ''} F2000`);
    expect([tally.steps > 1000, tally.late, ...tally.excess.filter(Boolean), rig.status.notice]).toEqual([
      true,
      0,
      undefined,
    ]);
  });

  test('stops on the switch, from no more than a stepper survives', () => {
    const profile = onKlipper(smallMill(), (connection, { joints }) => {
      joints[0].homing = { seekSpeed: 80, latchSpeed: 4, parkPosition: 2.5 };
      connection.motors[0].microsteps = 8;
    });
    const rig = klipperRig(profile, { iron: { position: [-15, 1, 1, 0] } });
    const times = stepTimesOf(rig, 0);
    let furthest = -Infinity;
    rig.send('home');
    rig.until(({ state }) => ((furthest = Math.max(furthest, rig.iron.truePosition[0])), state === 'idle'));
    expect(furthest - 3).toBeLessThan(2.5 * STEP);
    expect(topRateIn(times) / 8).toBeCloseTo(500, -1);
  });

  test('leaves nothing armed when it is stopped', () => {
    const rig = klipperRig(undefined, { iron: { position: [0, 0, -9, 0] } });
    rig.send('home');
    rig.wait(0.1);
    rig.carryOut('stop');
    const from = rig.iron.truePosition[2];
    rig.carryOut('jogStep', { axis: 2, distance: 4 - from, speed: 10 });
    expect([rig.iron.truePosition[2], rig.drive.read().haltedAt]).toEqual([expect.closeTo(4, 1.9), undefined]);
  });

  test('squares a gantry with backlash, while another axis halts it', () => {
    const change = (connection, { joints }, pin) => {
      for (const joint of joints) joint.backlash = 0.1;
      joints[1].secondMotor = { name: 'Y2' };
      connection.motors[1].secondMotor = { step: pin(), dir: pin('!'), home: pin('^') };
    };
    const rig = klipperRig(onKlipper(smallMill(), change), { iron: { position: [-12, 0.77, 1.13, 0] } }).home();
    expect(Math.abs(rig.iron.trueSkew[1])).toBeLessThan(1.1 * STEP);
    expect(errorOf(rig)).toBeLessThan(1.6);
  });
});

describe('probing', () => {
  const backlash = (_, { joints }) => joints.forEach((joint) => (joint.backlash = 0.08));

  test.each([
    ['over a noisy line', undefined, NOISY],
    ['with backlash', backlash, undefined],
  ])('stops on the contact even in a stall, and the job goes on from there %s', (_, change, cable) => {
    const rig = readyRig(change, { cable, iron: { touchPlate: PLATE } });
    const bias = rig.status.machinePosition[2] - rig.iron.truePosition[2];
    rig.start('G21 G38.2 X-1 Z-10 F300\nG38.4 Z2 F60\nG0 Z0\nG38.3 Z-1 F600\nG1 Z-3\nG0 X0 Z1\nM2');
    rig.until(() => rig.iron.truePosition[2] < -2.2);
    rig.stall(0.1);
    expect(PLATE.max[2] - rig.iron.truePosition[2]).toBeLessThan(1.5 * STEP);
    expect(rig.finish().outcome).toBe('finished');
    const [touch, release, miss] = rig.events.findLast(({ type }) => type === 'probed').start.probeResults;
    for (const { position } of [touch, release])
      expect(Math.abs(position[2] - bias - PLATE.max[2])).toBeLessThan(1.3 * STEP);
    expect([touch.isTripped, release.isTripped, miss.isTripped]).toEqual([true, true, false]);
    expect(errorOf(rig)).toBeLessThan(1.6);
  });

  test('a probe that is held, stopped or missed leaves nothing armed', () => {
    const rig = readyRig(undefined, { iron: { touchPlate: PLATE } });
    rig.start('G21 G38.2 Z-10 F60\nM2');
    rig.wait(0.5);
    rig.carryOut('feedHold');
    rig.send('cycleStart');
    rig.wait(0.5);
    rig.carryOut('stop');
    expect(rig.mdi('G1 Z-3 F600')).toMatchObject({ notice: undefined, inputs: { probe: true } });
    expect(rig.mdi('G38.2 Z-5 F60').notice).toContain('The probe is already touching');
    expect(rig.mdi('G0 Z0').notice).toBeUndefined();
    expect(errorOf(rig)).toBeLessThan(1.1);
  });

  test('a routine sets Z zero on the plate', () => {
    const rig = readyRig(undefined, { iron: { touchPlate: PLATE } });
    const pace = { searchFeed: 5, touchFeed: 1, travelFeed: 20, backOff: 0.5 };
    const { workPosition } = rig.carryOut('probe', { request: { routine: 'zPlate', pace, search: 10, thickness: 0 } });
    expect(Math.abs(workPosition[2] - (rig.iron.truePosition[2] - PLATE.max[2]))).toBeLessThan(1.1 * STEP);
  });
});
