import { describe, expect, it } from 'vitest';
import { seededRandom } from '../support/hostile-paths.js';
import { mill, planned } from '../support/machines.js';
import { speedsOf } from '../support/measure.js';
import { delayedBy, RestlessClock, Rig } from '../support/rig.js';

const profile = mill({ laser: { fullPowerS: 1000 } });
const LONG_CUT = 'G21 M3 S800\nG1 X100 F3000\nM5';
const RASTER = 'G21 M3 S0\nG0 X5\nG1 X10 S200 F3000\nX15 S1000\nX20 S0\nG0 X25\nG1 X30 S500\nG0 X40\nM5';
const rasterPowerAt = (x) => [0, 0.2, 1, 0, 0, 0.5][Math.floor(x / 5)] ?? 0;

function cutting(text = LONG_CUT, options = {}) {
  const rig = new Rig({ profile, ...options });
  rig.start(text);
  rig.until(({ machinePosition }) => machinePosition[0] > 20);
  return rig;
}

/** Each period's start, speed and power. */
function periodsOf({ setpoints, laserPowers }) {
  return speedsOf(setpoints, profile.period).map((speed, i) => ({
    x: setpoints[i + 1][0],
    speed,
    power: laserPowers[i + 1],
  }));
}

/** A change shows within a period's travel of its place. */
function expectRaster(rig) {
  const clear = periodsOf(rig).filter(({ x, speed }) => speed > 0.01 && Math.abs(x - 5 * Math.round(x / 5)) > 0.03);
  expect(clear.length).toBeGreaterThan(300);
  expect(clear.filter(({ x, power }) => power !== rasterPowerAt(x))).toEqual([]);
}

it('changes power at its place on the path, without slowing, and is off in rapids', () => {
  const rig = cutting(RASTER);
  expect(rig.finish().elapsed).toBe(planned(RASTER.replaceAll(/S\d+/g, 'S1'), profile).cycleTime);
  expectRaster(rig);
  expect(periodsOf(rig).filter(({ x, speed }) => x > 5 && x < 30 && speed < 45)).toEqual([]);
});

it('keeps to its places while the controller is stalled, and goes off where the motion runs out', () => {
  const rig = new Rig({ profile });
  rig.start(RASTER.replace('G0 X40', ''));
  rig.clock.advance(2000);
  expect(rig.drive.read().laserPower).toBe(0);
  expectRaster(rig);
});

it.each([
  [100, 0.8],
  [50, 0.4],
  [200, 0.8],
])('under M4 follows the speed, and with the feed at %i %% gives %f', (percent, power) => {
  const rig = new Rig({ profile });
  rig.send('setFeedOverride', { percent });
  rig.start('G21 M4 S800\nG1 X30 F2400\nY30\nM5');
  rig.finish();
  const periods = periodsOf(rig);
  const errors = periods.map(({ speed, power }) => Math.abs(power - 0.8 * Math.min(1, speed / 40)));
  expect(Math.max(...errors)).toBeLessThan(1e-3);
  expect(Math.max(...rig.laserPowers)).toBeCloseTo(power, 2);
});

it('cuts on while a hold brakes, is off while held, and leaves no gap', () => {
  const rig = cutting();
  rig.send('feedHold');
  rig.until('held');
  const heldAt = rig.laserPowers.length;
  rig.wait(1);
  expect(new Set(rig.laserPowers.slice(heldAt))).toEqual(new Set([0]));
  rig.send('cycleStart');
  rig.finish();
  expect(periodsOf(rig).filter(({ speed, power }) => speed > 0.1 && power !== 0.8)).toEqual([]);
});

it.each([
  ['Stop', (rig) => rig.send('stop')],
  ['an emergency stop', (rig) => rig.drive.setEmergencyStop(true)],
])('goes off at once on %s, and stays off in what follows', (_, end) => {
  const rig = cutting();
  expect(rig.status.laserPower).toBe(0.8);
  end(rig);
  const endedAt = rig.laserPowers.length;
  rig.finish();
  rig.send('jogStep', { axis: 0, distance: 5, speed: 50 });
  rig.wait(3);
  expect(new Set(rig.laserPowers.slice(endedAt))).toEqual(new Set([0]));
});

it.each([
  ['the feed override is at 0 %', {}, 'override'],
  [
    'the planner has fallen behind',
    { wrapPlanner: delayedBy(({ window }) => (typeof window?.from === 'object' ? 30 : 0)) },
    'planner',
  ],
])('is off while %s', (_, options, waitingFor) => {
  const rig = cutting('G21 M3 S800\nG2 I15 P20 F3000', options);
  if (waitingFor === 'override') rig.send('setFeedOverride', { percent: 0 });
  rig.until(({ job }) => job.waitingFor === waitingFor);
  rig.wait(0.002);
  expect(rig.status).toMatchObject({ laserPower: 0, job: { waitingFor } });
});

describe('a pierce', () => {
  const text = 'G21 M3 S600\nG1 X1 F600\nG4 P0.5\nG1 X2\nM5';
  const secondsBurntAtRest = (rig) =>
    periodsOf(rig).filter(({ speed, power }) => speed === 0 && power > 0).length / 1e3;

  it.each([false, true])('burns for its time, with a hold in it: %s', (isHeld) => {
    const rig = new Rig({ profile });
    rig.start(text);
    rig.until(({ job }) => job.waitingFor === 'dwell');
    rig.wait(0.2);
    if (isHeld) {
      rig.send('feedHold');
      expect(rig.status.laserPower).toBe(0);
      rig.wait(2);
      rig.send('cycleStart');
    }
    rig.finish();
    expect(secondsBurntAtRest(rig)).toBeCloseTo(0.5, 2);
  });

  it('ends by itself if the controller stalls', () => {
    const rig = new Rig({ profile });
    rig.start(text);
    rig.until(({ job }) => job.waitingFor === 'dwell');
    rig.clock.advance(5000);
    rig.drive.read();
    expect(secondsBurntAtRest(rig)).toBeCloseTo(0.5, 2);
  });
});

it.each([...Array(6).keys()])('seed %i keeps its places through holds, overrides and a slow planner', (seed) => {
  const random = seededRandom(seed);
  const clock = new RestlessClock(profile.period, random);
  const rig = new Rig({ profile, clock, wrapPlanner: delayedBy(() => 0.05 * random() ** 2) });
  rig.start(RASTER);
  rig.until(({ state }) => state !== 'starting');
  while (rig.result === undefined) {
    if (rig.status.state === 'held') rig.send('cycleStart');
    else if (random() < 0.4) rig.send('feedHold');
    else rig.send('setFeedOverride', { percent: 20 + 80 * random() });
    rig.wait(0.2 * random());
  }
  expectRaster(rig);
});

it('goes off at once when the door opens', () => {
  const rig = cutting();
  rig.drive.setDoorOpen(true);
  rig.wait(0.001);
  rig.laserPowers = [];
  rig.until('held');
  expect(Math.max(...rig.laserPowers)).toBe(0);
});
