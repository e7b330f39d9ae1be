import { expect, it } from 'vitest';
import { mill, MIXED_PROGRAM } from '../support/machines.js';
import { delayedBy, Rig } from '../support/rig.js';

function stops(text, options) {
  const rig = new Rig(options);
  rig.send('setSingleBlock', { enabled: true });
  rig.controller.loadProgram(text);
  const statuses = [];
  while (rig.carryOut('cycleStart').state === 'paused') statuses.push(rig.status);
  expect(rig.result).toMatchObject({ outcome: 'finished', fallbacks: 0 });
  return statuses;
}

it.each([0, 0.03])('runs a line for each press, with planning that takes %d s', (delay) => {
  const text = 'G0 X10\nM3 S1000\nG1 X20 F3000\nG1 X30\nG2 X40 I5\nG81 X50 Z-3 R2\nG80\nM5\nG0 Z5';
  const seen = stops(text, { wrapPlanner: delayedBy(() => delay) });
  expect(seen.map(({ job, machinePosition: [x], spindle }) => [job.line, x, spindle.rpm])).toEqual([
    [1, 10, 0],
    [2, 10, 1000],
    [3, 20, 1000],
    [4, 30, 1000],
    [5, 40, 1000],
    [6, 50, 1000],
    [8, 50, 0],
  ]);
});

it('stops at the end of every line of a mixed program', () => {
  expect(stops(MIXED_PROGRAM).map(({ job }) => job.line)).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10]);
});

it('never stops in a tapped hole', () => {
  const profile = mill({ spindle: { maxRpm: 1000, spinUpTime: 0.2 } });
  const heights = stops('M3 S600\nG84 Z-5 R0 F600\nX10\nG80\nG0 Z5', { profile }).map((at) => at.machinePosition[2]);
  expect(heights).toEqual([0, 0, 0]);
});

it('finishes the line in which it is switched on, and runs on when switched off', () => {
  const rig = new Rig();
  rig.start('G1 X20 F1200\nX40\nX60\nX80');
  rig.until(({ machinePosition }) => machinePosition[0] > 25);
  rig.carryOut('setSingleBlock', { enabled: true });
  expect(rig.status).toMatchObject({ state: 'paused', machinePosition: [40, 0, 0, 0] });
  rig.send('cycleStart');
  rig.wait(0.3);
  rig.carryOut('feedHold');
  expect(rig.carryOut('cycleStart').machinePosition[0]).toBe(60);
  rig.send('setSingleBlock', { enabled: false });
  expect(rig.carryOut('cycleStart')).toMatchObject({ state: 'idle', machinePosition: [80, 0, 0, 0] });
});

it('brakes over several short lines when switched on at speed, and then takes one at a time', () => {
  const rig = new Rig();
  rig.start(`G91 F6000\n${'G1 X0.1\n'.repeat(1000)}`);
  rig.until(({ machinePosition }) => machinePosition[0] > 30);
  const first = rig.carryOut('setSingleBlock', { enabled: true }).machinePosition[0];
  expect(first).toBeLessThan(50);
  const [second, third] = [0, 1].map(() => rig.carryOut('cycleStart').machinePosition[0]);
  expect(second - first).toBeGreaterThan(0);
  expect(second - first).toBeLessThan(0.1 + 1e-9);
  expect(third - second).toBeCloseTo(0.1, 9);
});
