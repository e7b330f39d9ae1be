import { describe, expect, it } from 'vitest';
import { practiceFor, wayToPractice } from '../../../core/control/probing/practice.ts';
import { boardHeightAt, defaultTable, trueToolLength } from '../../../core/control/probing/simulated-table.ts';
import { pace, probe, worstGap } from '../../probing/support.js';
import { grblMill, homedRig, STEP } from './rig.js';

const iron = { touchPlate: { min: [-5, -5, -20], max: [5, 5, -6] } };

describe.each(['grbl', 'grblHAL'])('on %s', (firmware) => {
  it('finds a plate, comes free of it, and keeps its position after a miss', () => {
    const rig = homedRig({ firmware, iron });
    const { offsets } = probe(rig, { routine: 'zPlate', pace, search: 10, thickness: 1 });
    expect(Math.abs(offsets.G54[2] + 7)).toBeLessThan(2 * STEP);
    rig.carryOut('runMacro', { name: 'free', text: 'G38.2 Z-5 F600\nG38.4 Z5 F120\nG0 X10 Z[#5063 + 1]' });
    expect(rig.status).toMatchObject({ notice: undefined, machinePosition: [10, 0, expect.closeTo(-5, 1), 0] });
    expect(rig.mdi('G38.2 Z-1 F600')).toMatchObject({ homed: true, notice: expect.stringMatching(/no contact/) });
    rig.expectAt([10, 0, offsets.G54[2] - 1]);
    rig.expectClean();
  });

  it('holds a probing move, and stops one', () => {
    const rig = homedRig({ firmware, iron });
    rig.start('G38.2 Z-10 F300\nG0 Z[#5063 + 6]\nG38.2 Z-10');
    rig.until(({ machinePosition }) => machinePosition[2] < -2);
    expect(rig.carryOut('feedHold').state).toBe('held');
    rig.send('cycleStart');
    rig.until(({ job, machinePosition }) => job.line === 3 && job.isProbing && machinePosition[2] < -1);
    expect(rig.carryOut('stop').homed).toBe(true);
    rig.mdi('G0 Z1');
    rig.expectAt([0, 0, 1]);
    rig.expectClean();
  });
});

it('finds a bore', () => {
  const profile = grblMill();
  const request = { routine: 'bore', pace, stylusDiameter: 2, diameter: 14 };
  const rig = homedRig({ profile });
  rig.carryOut('runMacro', { name: 'there', text: wayToPractice(profile, practiceFor(profile, request, 0)) });
  expect(worstGap(probe(rig, request).offsets.G54, defaultTable(profile).block.bore.centre)).toBeLessThan(2 * STEP);
  rig.expectClean();
});

it('maps a warped board, and a job then keeps its depth', () => {
  const board = { from: [-30, -30], to: [30, 30], top: -2, warp: 0.4 };
  const touchPlate = { min: [500, 500, 500], max: [501, 501, 501] };
  const rig = homedRig({ iron: { table: { stylusDiameter: 2, board }, touchPlate } });
  probe(rig, { routine: 'zPlate', pace, search: 5, thickness: 0 });
  const area = { from: [-16, -8], to: [16, 8], columns: 5, rows: 2 };
  probe(rig, { routine: 'heightMap', pace, ...area, clearance: 1, depth: 1 });
  rig.start('G0 Z2\nX-15 Y-7\nG1 Z-0.1 F1800\nM0\nX15 Y7\nG2 X5 Y-3 I-10');
  rig.until('paused');
  const points = rig.trace();
  rig.carryOut('cycleStart');
  expect([rig.result.outcome, points.length > 100]).toEqual(['finished', true]);
  expect(Math.max(...points.map(([x, y, z]) => Math.abs(z - boardHeightAt(board, x, y) + 0.1)))).toBeLessThan(0.035);
});

it('changes a tool with the spindle at rest, measures it, and cuts with its length', () => {
  const profile = grblMill({
    toolChangePosition: { x: -30, y: -40, z: 15 },
    toolSetter: { x: -10, y: -40, z: -40, maxToolLength: 30 },
    automaticToolLength: true,
  });
  const rig = homedRig({ profile });
  rig.start('M3 S9000\nG0 X5 Y5\nT2 M6\nM3 S6000\nG0 X10\nG1 Z-20 F3000\nM2');
  rig.until('toolChange');
  rig.expectAt([-30, -40, 15]);
  expect(rig.iron.outputs.spindleOn).toBe(false);
  rig.iron.setTool(2);
  rig.send('confirmTool', { tool: 2 });
  const length = rig.carryOut('cycleStart').changedTools[0].offset[2];
  expect(Math.abs(length - trueToolLength(profile, 2))).toBeLessThan(2 * STEP);
  expect(rig.result.outcome).toBe('finished');
  rig.expectAt([10, 5, length - 20]);
  rig.expectClean();
});
