import { describe, expect, it } from 'vitest';
import { mill } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const SPINDLE = { spindle: { maxRpm: 10_000, spinUpTime: 1 }, safeZ: 30 };
const CUT = 'G21 G90\nM3 S9000\nM8\nM64 P2\nG1 Z-3 F300\nX60\nM2';

function heldInCut(profile = mill(SPINDLE)) {
  const rig = new Rig({ profile });
  rig.start(CUT);
  rig.until(({ machinePosition }) => machinePosition[0] > 20);
  rig.carryOut('feedHold');
  return { rig, stop: rig.status.machinePosition };
}

const jog = (rig, axis, distance) => rig.carryOut('jogStep', { axis, distance, speed: 100 });

/** The statuses from Cycle start until the job itself moves again. */
function returning(rig) {
  const statuses = [];
  expect(rig.send('cycleStart')).toBeUndefined();
  rig.until((status) => statuses.push(status) && status.manual === undefined);
  return statuses;
}

describe('a jog in a feed hold', () => {
  it('complaint 8: returns over the stop point first, and lowers last', () => {
    const { rig, stop } = heldInCut();
    jog(rig, 2, 13);
    jog(rig, 0, 80 - stop[0]);
    expect(rig.status).toMatchObject({ state: 'held', job: { line: 6 } });
    expect(rig.status.wayBack).toEqual([[80, 0, 10, 0], [80, 0, 30, 0], [stop[0], stop[1], 30, 0], stop]);
    const way = returning(rig);
    const low = way.filter(({ machinePosition: [, , z] }) => z < 10);
    expect(low.length).toBeGreaterThan(0);
    for (const { machinePosition, speed } of low) {
      expect(machinePosition[0]).toBeCloseTo(stop[0], 9);
      expect(speed).toBeLessThan(20.001);
    }
    expect(way.every(({ digitalOutputs, coolant }) => digitalOutputs === 4 && coolant.flood)).toBe(true);
    expect(rig.finish().outcome).toBe('finished');
    expect(rig.status.machinePosition).toEqual([60, 0, -3, 0]);
  });

  it('starts a stopped spindle at the top, and crosses only once it is at speed', () => {
    const { rig, stop } = heldInCut();
    rig.send('stopSpindle');
    rig.send('setCoolant', { mist: false, flood: false });
    jog(rig, 2, 5);
    jog(rig, 1, 20);
    rig.wait(2);
    expect(rig.status.actualRpm).toBe(0);
    for (const { machinePosition, spindle, actualRpm, coolant } of returning(rig)) {
      const hasLeftTheSpot = machinePosition[1] < stop[1] + 20 - 1e-6;
      if (hasLeftTheSpot) expect([actualRpm > 8800, coolant.flood]).toEqual([true, true]);
      else if (machinePosition[2] < 29.99) expect(spindle.direction).toBe('off');
    }
    expect(rig.finish().outcome).toBe('finished');
  });

  it('goes on after a spindle stop at a speed that the program has worked out', () => {
    const rig = new Rig({ profile: mill(SPINDLE) });
    rig.start('M3 S[10000 / 3]\nG1 X20 F1200');
    rig.wait(1);
    rig.carryOut('feedHold');
    rig.send('stopSpindle');
    rig.send('cycleStart');
    rig.wait(3);
    expect(rig.result?.outcome).toBe('finished');
  });

  it('goes straight down after a plain lift', () => {
    const { rig } = heldInCut();
    jog(rig, 2, 5);
    expect(Math.max(...returning(rig).map(({ machinePosition }) => machinePosition[2]))).toBeCloseTo(2, 1);
  });

  it('can be held on the way back, and then comes back from there', () => {
    const { rig, stop } = heldInCut();
    jog(rig, 2, 10);
    jog(rig, 1, 50);
    rig.send('cycleStart');
    rig.until(({ machinePosition }) => machinePosition[1] < 40);
    expect(rig.send('stopSpindle')).toMatch(/Feed hold first/);
    expect(rig.carryOut('feedHold')).toMatchObject({ state: 'held', notice: expect.stringMatching(/did not finish/) });
    expect(rig.status.wayBack.at(-1)).toEqual(stop);
    returning(rig);
    expect(rig.finish().outcome).toBe('finished');
  });

  it('is ended by Stop, with the job, where the tool is', () => {
    const { rig } = heldInCut();
    rig.send('jogStep', { axis: 2, distance: 100, speed: 50 });
    rig.wait(0.2);
    const status = rig.carryOut('stop');
    expect(status).toMatchObject({ state: 'idle', spindle: { direction: 'off' }, interruptedLine: 6 });
    expect(status.machinePosition[2]).toBeLessThan(15);
  });

  it('cannot shift the work zero under the rest of the cut', () => {
    const { rig } = heldInCut();
    expect(rig.send('setWorkPosition', { axes: [2], position: 0 })).toMatch(/shift the rest of the cut/);
    expect(rig.send('mdi', { text: 'G0 X0', units: 'mm' })).toMatch(/job is under way/);
  });

  it('is refused in a probing move, whose probe it could trip', () => {
    const rig = new Rig();
    rig.start('G38.2 Z-50 F300');
    rig.wait(1);
    rig.carryOut('feedHold');
    expect(rig.send('jogStep', { axis: 2, distance: 1, speed: 10 })).toMatch(/probing move is held/);
  });
});
