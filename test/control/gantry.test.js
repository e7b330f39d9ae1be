import { expect, it } from 'vitest';
import { seededRandom } from '../support/hostile-paths.js';
import { home, homedRig, preset } from '../support/presets.js';
import { RestlessClock, Rig } from '../support/rig.js';

/** A switch is seen within one period of the slow approach. */
const RESOLUTION_MM = 0.0031;

/** A short gantry, so that it homes quickly. Y has two motors and may be 3 mm out of square. */
function router({ towards = 'max', secondSwitch = 0 } = {}) {
  return preset('gantry-router', (written, ...joints) => {
    Object.assign(written, { toolChangePosition: undefined, toolSetter: undefined });
    for (const joint of joints)
      Object.assign(joint, { min: -20, max: 20, homing: { ...joint.homing, parkPosition: 0 } });
    joints[1].homing.towards = towards;
    joints[1].secondMotor.switchPosition = joints[1][towards] + secondSwitch;
  });
}

const racked = (skew, profile = router(), y = 3.3) =>
  new Rig({ profile, homed: false, position: [1, y, 2, 0], racking: [0, skew, 0, 0] });

/** Homes, and returns the worst that the gantry was out of square meanwhile. */
function worstSkewOfHoming(rig) {
  let worst = 0;
  rig.send('home');
  rig.until(({ state }) => {
    worst = Math.max(worst, Math.abs(rig.drive.trueSkew[1]));
    return state !== 'homing';
  });
  rig.wait(0.1);
  return worst;
}

function expectSquare(rig) {
  expect(rig.status).toMatchObject({ state: 'idle', notice: undefined });
  expect(Math.abs(rig.drive.trueSkew[1])).toBeLessThan(RESOLUTION_MM);
  expect(Math.abs(rig.drive.truePosition[1] - rig.status.machinePosition[1])).toBeLessThan(RESOLUTION_MM);
}

it('squares a gantry from any skew within its limit, and never racks it further', () => {
  const random = seededRandom(1);
  for (let i = 0; i < 16; i++) {
    const profile = router({ towards: i % 2 ? 'min' : 'max', secondSwitch: i % 4 < 2 ? 0 : 3 * (random() - 0.5) });
    const skew = i === 0 ? 0 : 5.9 * (random() - 0.5);
    const rig = racked(skew, profile, 42 * (random() - 0.5));
    expect(worstSkewOfHoming(rig)).toBeLessThan(Math.abs(skew) + RESOLUTION_MM);
    expectSquare(rig);
  }
});

it('squares a gantry that powers up on one of its switches', () => {
  const rig = racked(2, router(), 19);
  expect(rig.status.inputs).toMatchObject({
    homeSwitches: [false, false, false],
    secondHomeSwitches: [false, true, false],
  });
  home(rig);
  expectSquare(rig);
});

it('squares although time passes unevenly', () => {
  for (let seed = 0; seed < 10; seed++) {
    expectSquare(homedRig(router(), { clock: new RestlessClock(0.003, seededRandom(seed)) }));
  }
});

it('stays square through a job, is racked by an emergency stop, and is squared again', () => {
  const rig = homedRig(router());
  rig.start('G21 G0 Y-15\nG1 Y15 F3000');
  rig.until(({ machinePosition }) => machinePosition[1] > 5);
  expect(Math.abs(rig.drive.trueSkew[1])).toBeLessThan(RESOLUTION_MM);
  rig.drive.setEmergencyStop(true);
  expect(rig.drive.trueSkew[1]).toBeGreaterThan(1);
  rig.drive.setEmergencyStop(false);
  rig.send('resetAlarm');
  home(rig);
  expectSquare(rig);
});

it.each([
  ['first', false, /^Y's home switch did not close within 3 mm of Y2's/],
  ['second', false, /^Y2's home switch did not close within 3 mm of Y's/],
  ['first', true, /^Y's home switch does not open/],
  ['second', true, /^Y2's home switch does not open/],
])('fails without racking when the %s switch is jammed (closed: %s)', (motor, closed, notice) => {
  for (const skew of [-1, 1]) {
    const rig = racked(skew, router(), 15);
    rig.drive.jamHomeSwitch(1, motor, closed);
    expect(worstSkewOfHoming(rig)).toBeCloseTo(1, 9);
    expect(rig.status).toMatchObject({ state: 'unhomed', notice: expect.stringMatching(notice) });
  }
});

it.each([
  [-8, 0, /^Y2's home switch did not close within 3 mm of Y's; .* square the gantry by hand/],
  [3.5, 2, /^Y and Y2 are 3.50 mm out of square, and homing corrects 3 mm at most/],
])('leaves a skew of %d mm as it is, and says why', (skew, secondSwitch, notice) => {
  const rig = racked(skew, router({ secondSwitch }));
  expect(worstSkewOfHoming(rig)).toBeCloseTo(Math.abs(skew), 9);
  expect(rig.status).toMatchObject({ state: 'unhomed', notice: expect.stringMatching(notice) });
  expect(rig.drive.trueSkew[1]).toBeCloseTo(skew, 9);
});

it('notices a drive that did not hold its motor', () => {
  const rig = racked(0.8);
  rig.drive.holdMotor = () => {};
  home(rig);
  expect(rig.status).toMatchObject({ state: 'unhomed', notice: expect.stringMatching(/still 0.80 mm out of square/) });
});

it.each([
  ['Stop', (rig) => rig.send('stop')],
  ['a cut', (rig) => rig.drive.cut('Test')],
])('lets go of the held motor after %s in the middle of squaring', (_, interrupt) => {
  const rig = racked(2.5);
  rig.send('home');
  rig.until(() => rig.drive.trueSkew[1] < 1.5);
  interrupt(rig);
  rig.until(({ state }) => state !== 'homing');
  rig.send('resetAlarm');
  expect(worstSkewOfHoming(rig)).toBeLessThan(2.5 + 1e-9);
  expectSquare(rig);
});
