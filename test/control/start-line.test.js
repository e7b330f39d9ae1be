import { expect, it } from 'vitest';
import { mill } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const profile = mill({ safeZ: 50, spindle: { maxRpm: 10_000, spinUpTime: 1 } });
const UNDERSIDE = 'M3 S9000\nG0 Z45\nG0 X10 Y10\nG1 Z38 F200\nX50';

it('complaints 5 and 7: moves only once the approach is confirmed, and crosses above the stock at speed', () => {
  const rig = new Rig({ profile });
  rig.controller.loadProgram(UNDERSIDE);
  rig.send('setStartLine', { line: 5 });
  expect(rig.send('cycleStart')).toMatch(/confirm/);
  expect(rig.send('confirmApproach', { line: 4 })).toMatch(/not set to start from line 4/);
  rig.send('confirmApproach', { line: 5 });
  rig.send('cycleStart');
  rig.until(({ machinePosition: [x, , z], actualRpm }) => {
    if (x > 0.02 && x < 9.98) expect([z > 45, actualRpm > 8800]).toEqual([true, true]);
    return x > 10.1;
  });
  expect(rig.status.machinePosition[2]).toBeCloseTo(38, 1);
  expect(rig.finish().outcome).toBe('finished');
  expect(rig.status.restart).toBeUndefined();
});

it.each([
  ['jogStep', { axis: 2, distance: 1, speed: 10 }],
  ['setWorkPosition', { axes: [0], position: 1 }],
  ['setStartLine', { line: 4 }],
  ['setBlockDelete', { enabled: true }],
  ['setToolInSpindle', { tool: 3 }],
])('the confirmation lapses after %s', (type, fields) => {
  const rig = new Rig({ profile });
  rig.controller.loadProgram(UNDERSIDE);
  rig.send('setStartLine', { line: 5 });
  expect(rig.carryOut('confirmApproach', { line: 5 }).isApproachConfirmed).toBe(true);
  rig.carryOut(type, fields);
  expect(rig.send('cycleStart')).toMatch(/confirm/);
});

it('complaint 6: an incremental program that was stopped goes on from where it first began', () => {
  const rig = new Rig({ profile });
  rig.start('G17G20G91\nM3S8000\nG1X1F100\nX1');
  rig.until(({ machinePosition }) => machinePosition[0] > 30);
  const line = rig.carryOut('stop').interruptedLine;
  expect(line).toBe(4);
  rig.carryOut('jogStep', { axis: 0, distance: 40, speed: 100 });
  rig.send('setStartLine', { line });
  rig.send('confirmApproach', { line });
  expect(rig.carryOut('cycleStart')).toMatchObject({ machinePosition: [50.8, 0, 0, 0], interruptedLine: undefined });
});
