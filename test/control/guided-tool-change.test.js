import { describe, expect, it } from 'vitest';
import { trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { mill } from '../support/machines.js';
import { delayedBy, Rig } from '../support/rig.js';

const SETTER = { x: 30, y: -40, z: -60, maxToolLength: 60 };
const CHANGE = { x: -30, y: -40, z: 50 };
const PROGRAM = 'G0 X5 Y5 Z5\nM3 S9000\nT2 M6 (6 mm flat)\nM3 S12000\nG0 X10\nG0 Z2\nG1 Z-1 F600\nM2';

function atPrompt(changes, text = PROGRAM) {
  const profile = mill({ safeZ: 40, spindle: { maxRpm: 24_000, spinUpTime: 0.5 }, ...changes });
  const rig = new Rig({ profile, wrapPlanner: delayedBy(() => 0.01) });
  rig.start(text);
  rig.until('toolChange');
  rig.drive.setTool(2);
  return rig;
}

function carryOn(rig) {
  rig.send('confirmTool', { tool: 2 });
  rig.setpoints = [];
  return rig.carryOut('cycleStart');
}

describe('a tool change', () => {
  it('is made at its position, measured on the setter, and cut with the new length', () => {
    const rig = atPrompt({ toolChangePosition: CHANGE, toolSetter: SETTER, automaticToolLength: true });
    expect(rig.status).toMatchObject({ machinePosition: [-30, -40, 50, 0], actualRpm: 0 });
    const { machinePosition, changedTools } = carryOn(rig);
    const length = trueToolLength(rig.profile, 2);
    expect(rig.result.outcome).toBe('finished');
    expect(changedTools[0].offset[2]).toBeCloseTo(length, 1);
    expect(machinePosition).toEqual([10, 5, expect.closeTo(changedTools[0].offset[2] - 1, 9), 0]);
    const isAbove = ([x, y], place) => Math.hypot(x - place.x, y - place.y) < 0.02;
    const isCrossing = (point) => ![SETTER, CHANGE, { x: 10, y: 5 }].some((place) => isAbove(point, place));
    expect(rig.setpoints.filter((point) => isCrossing(point) && point[2] < 39.98)).toEqual([]);
  });

  it('is not measured twice', () => {
    const rig = atPrompt({ toolSetter: SETTER, automaticToolLength: true });
    rig.carryOut('probe', { request: { routine: 'toolLength' } });
    expect(rig.status).toMatchObject({ state: 'toolChange', changedTools: [{ number: 2 }] });
    carryOn(rig);
    expect(Math.min(...rig.setpoints.map(([, , z]) => z))).toBeGreaterThan(0);
    expect(rig.result.outcome).toBe('finished');
  });

  it('waits on, with the spindle off, if the measurement fails', () => {
    const rig = atPrompt({ toolSetter: SETTER, automaticToolLength: true });
    rig.drive.slip([20, 0, 0, 0]);
    expect(carryOn(rig)).toMatchObject({
      state: 'paused',
      notice: expect.stringMatching(/no contact/i),
      changedTools: [],
      actualRpm: 0,
    });
  });

  it('without a setter, takes a new zero from the operator, and comes back over the work at the safe height', () => {
    const rig = atPrompt({});
    rig.carryOut('jogStep', { axis: 0, distance: 50, speed: 100 });
    rig.carryOut('jogStep', { axis: 2, distance: 7, speed: 100 });
    rig.send('setWorkPosition', { axes: [2], position: 0 });
    expect(rig.send('setSpindle', { direction: 'clockwise', rpm: 100 })).toMatch(/stays off/);
    expect(carryOn(rig).machinePosition).toEqual([10, 5, 11, 0]);
    expect(rig.setpoints.filter(([x, , z]) => x > 10.02 && x < 54.98 && z < 39.98)).toEqual([]);
  });

  it('ends the job before it moves if the new zero takes the rest out of the travel', () => {
    const rig = atPrompt({});
    rig.send('setWorkPosition', { axes: [0], position: -195 });
    expect(carryOn(rig).machinePosition).toEqual([5, 5, 5, 0]);
    expect(rig.result.reason).toMatch(/^Line 5: X reaches 210.*follows from the tool change/);
  });

  it('zeroes the work system that the new tool cuts in', () => {
    const rig = atPrompt({}, 'T2 M6\nG55\nG0 X1 Y1 Z1');
    rig.send('setWorkPosition', { axes: [2], position: 3 });
    expect(carryOn(rig).machinePosition).toEqual([1, 1, -2, 0]);
  });

  it.each([
    ['the way back from the change', { toolChangePosition: CHANGE }, ''],
    ['a retract', {}, 'G53 G0 Z50'],
  ])('does so too where %s comes before the program names it', (_, changes, retract) => {
    const rig = atPrompt(changes, `T2 M6\n${retract}\nG55\nG0 X1 Y1 Z5\nG1 Z1 F6000`);
    const height = rig.status.machinePosition[2];
    rig.send('setWorkPosition', { axes: [2], position: 3 });
    expect(carryOn(rig).machinePosition).toEqual([1, 1, height - 2, 0]);
  });

  it('ends the job before it moves if a G92 would be added to the new zero', () => {
    const rig = atPrompt({}, 'G0 Z-20\nG92 Z0\nG0 Z30\nT2 M6\nG1 Z-1 F6000');
    rig.send('setWorkPosition', { axes: [2], position: 0 });
    expect(carryOn(rig).machinePosition).toEqual([0, 0, 10, 0]);
    expect(rig.result.reason).toMatch(/^Line 4: .*G92/);
  });

  it('counts a G52 from the new zero', () => {
    const rig = atPrompt({}, 'G52 Z-2\nG0 Z12\nT2 M6\nG1 Z-1 F6000');
    rig.send('setWorkPosition', { axes: [2], position: 0 });
    expect(carryOn(rig).machinePosition).toEqual([0, 0, 7, 0]);
  });

  it('cuts to the same depth under a height map, wherever on it the new tool is zeroed', () => {
    const heightMap = { from: [0, 0], to: [100, 10], columns: 2, rows: 2, heights: [0, 1, 0, 1], level: 0 };
    const rig = new Rig({ profile: mill({ safeZ: 40 }), workState: { heightMap, followsHeightMap: true } });
    rig.start(PROGRAM);
    rig.until('toolChange');
    // The new tool is 3 mm longer, and touches where the surface is 0.8 mm high.
    rig.carryOut('jogStep', { axis: 0, distance: 75, speed: 100 });
    rig.carryOut('jogStep', { axis: 2, distance: 3.8 - rig.status.machinePosition[2], speed: 100 });
    rig.send('setWorkPosition', { axes: [2], position: 0 });
    const levels = [0, 1].map(() => (rig.send('undoOffsetChange'), rig.status.heightMap.level));
    expect(levels).toEqual([0, expect.closeTo(0.8, 9)]);
    expect(carryOn(rig).machinePosition[2]).toBeCloseTo(0.1 - 1 + 3, 6);
  });

  it('warns of a Z zero that is set beside the height map', () => {
    const heightMap = { from: [5, 0], to: [100, 10], columns: 2, rows: 2, heights: [0, 1, 0, 1], level: 0 };
    const rig = new Rig({ workState: { heightMap, followsHeightMap: true } });
    expect(rig.carryOut('setWorkPosition', { axes: [2], position: 1 }).notice).toMatch(/beside the height map/);
  });

  it('does not set out for the setter while the probe is touching', () => {
    const touchPlate = { min: [-1, -1, -1], max: [1, 1, 1] };
    const rig = new Rig({ profile: mill({ toolSetter: SETTER }), touchPlate, workState: { tool: 2 } });
    expect(rig.send('probe', { request: { routine: 'toolLength' } })).toMatch(/touching already/);
  });

  it('warns of a Z zero that is set with a tool that the setter has not measured', () => {
    const rig = new Rig({ profile: mill({ safeZ: 40, toolSetter: SETTER }) });
    rig.send('setToolInSpindle', { tool: 2 });
    rig.drive.setTool(2);
    expect(rig.carryOut('setWorkPosition', { axes: [2], position: 0 }).notice).toMatch(/not been measured/);
    rig.carryOut('probe', { request: { routine: 'toolLength' } });
    expect(rig.carryOut('setWorkPosition', { axes: [2], position: 0 }).notice).toBeUndefined();
  });

  it('takes no Z zero before the measurement that would shift it', () => {
    const rig = atPrompt({ toolSetter: SETTER, automaticToolLength: true });
    const pace = { searchFeed: 5, touchFeed: 1, travelFeed: 20, backOff: 1 };
    const request = { routine: 'zPlate', pace, search: 10, thickness: 0 };
    expect(rig.send('setWorkPosition', { axes: [2], position: 0 })).toMatch(/^Measure T2 first/);
    expect(rig.send('probe', { request })).toMatch(/^Measure T2 first/);
    expect(rig.send('setWorkPosition', { axes: [0], position: 0 })).toBeUndefined();
    rig.carryOut('probe', { request: { routine: 'toolLength' } });
    rig.carryOut('setWorkPosition', { axes: [2], position: 0 });
    const surface = rig.status.machinePosition[2];
    expect(carryOn(rig).machinePosition[2]).toBeCloseTo(surface - 1, 9);
  });

  it('warns of a Z zero that is set with the length which a tool had when it was last in', () => {
    const changedTools = [{ number: 2, offset: [0, 0, 40], diameter: 6, comment: '' }];
    const rig = new Rig({ profile: mill({ safeZ: 40, toolSetter: SETTER }), workState: { changedTools } });
    rig.send('setToolInSpindle', { tool: 2 });
    expect(rig.carryOut('setWorkPosition', { axes: [2], position: 0 }).notice).toMatch(/not been measured/);
  });

  it('works from MDI too', () => {
    const rig = new Rig({ profile: mill({ safeZ: 40, toolSetter: SETTER }) });
    expect(rig.mdi('T2 M6')).toMatchObject({ state: 'toolChange', manual: { toolChange: { tool: 2 } } });
    rig.drive.setTool(2);
    expect(carryOn(rig)).toMatchObject({ state: 'idle', tool: 2, notice: undefined });
    expect(rig.status.toolLength).toBeCloseTo(trueToolLength(rig.profile, 2), 1);
  });
});
