// Each routine against the true geometry of the simulator's table.
import { describe, expect, it } from 'vitest';
import { headingsTo } from '../../core/control/probing/corners.ts';
import { placeOnBlock } from '../../core/control/probing/practice.ts';
import { CORNERS } from '../../core/control/probing/requests.ts';
import { defaultTable, trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { mill } from '../support/machines.js';
import { expectWithinLimits } from '../support/measure.js';
import { preset } from '../support/presets.js';
import { figuresOf, pace, probe, rigAt, rigFor, stylus, worstGap } from './support.js';

const LATCH_MM = 0.0021;
const top = { search: 6, thickness: 0 };
const MACHINES = {
  mill: preset('mill'),
  'H-bot': preset('corexy'),
  delta: preset('delta'),
  'mill with backlash': preset('mill', (_, ...joints) => joints.forEach((joint) => (joint.backlash = 0.08))),
};

function expectAt(found, wanted) {
  expect(worstGap(found, wanted)).toBeLessThan(LATCH_MM);
}

describe.each(Object.entries(MACHINES))('on the %s', (name, profile) => {
  const { block } = defaultTable(profile);
  const aligned = { workState: { rotations: { G54: block.degrees } } };
  // The corners differ only in their signs, which one machine is enough to show.
  const corners = name === 'mill' ? CORNERS : ['backLeft'];

  it('finds a bore', () => {
    const request = { routine: 'bore', pace, stylusDiameter: 2, diameter: 20 };
    const rig = rigFor(profile, request);
    const status = probe(rig, request);
    expectAt(status.offsets.G54, [...block.bore.centre, 0]);
    expectAt(status.workPosition, [0, 0]);
    const figures = figuresOf(status);
    expectAt([figures['Diameter in X'] / 2, figures['Diameter in Y'] / 2], Array(2).fill(block.bore.diameter / 2));
    expectWithinLimits(rig.setpoints, { ...profile, kinematics: { type: 'cartesian' } });
  });

  it('finds a boss and its top', () => {
    const request = { routine: 'boss', pace, stylusDiameter: 2, diameter: 14, clearance: 3, depth: 2, top };
    const status = probe(rigFor(profile, request, aligned), request);
    expectAt(status.offsets.G54, [...block.boss.centre, block.boss.top]);
    expectAt([figuresOf(status)['Diameter in X'] / 2], [block.boss.diameter / 2]);
    expect(status.probeReport.summary).toBe("G54 X, Y and Z are now zero at the boss's centre");
  });

  it.each(corners)('finds the %s outside corner in a rotated system', (corner) => {
    const request = { routine: 'outsideCorner', pace, ...stylus, corner, stepOut: 7, depth: 2, top };
    const [x, y] = headingsTo(corner).map(({ axis, direction }) => (direction * block.size[axis]) / 2);
    expectAt(probe(rigFor(profile, request, aligned), request).offsets.G54, placeOnBlock(block, [x, y, block.top]));
  });

  it.each(corners)('finds the %s inside corner and the floor', (corner) => {
    const request = { routine: 'insideCorner', pace, ...stylus, corner, search: 6, top };
    const { side, floor } = block.pocket;
    const [x, y] = headingsTo(corner).map(({ direction }) => (direction * side) / 2);
    expectAt(probe(rigFor(profile, request, aligned), request).offsets.G54, placeOnBlock(block, [x, y, floor]));
  });

  it.each([
    [0, 1, 0],
    [1, -1, -2],
  ])('finds the skew along axis %i, direction %i, from %i degrees, and keeps the zero', (axis, direction, before) => {
    const request = { routine: 'skew', pace, axis, direction, search: 8, spacing: 20 };
    const workState = { offsets: { ...ZERO_OFFSETS, G54: [1, 2, 3, 0] }, rotations: { G54: before } };
    const status = probe(rigFor(profile, request, { workState }), request);
    expectAt([((status.rotations.G54 - block.degrees) * Math.PI * 20) / 180], [0]);
    expect(status.offsets.G54).toEqual([1, 2, 3, 0]);
  });
});

describe('a square block from X-5 Y-5 to X5 Y5, with its top at Z0', () => {
  const table = { stylusDiameter: 6, block: { centre: [0, 0], size: [10, 10], degrees: 0, top: 0 } };
  const workState = { offsets: { ...ZERO_OFFSETS, G55: [7, 8, 9, 0] }, workSystem: 'G55' };

  it.each([
    [0, 1, [-5, 8, 9]],
    [0, -1, [5, 8, 9]],
    [1, 1, [7, -5, 9]],
    [1, -1, [7, 5, 9]],
  ])('has its edge on axis %i in direction %i, and the other zeros stay', (axis, direction, zero) => {
    const start = [0, 0, -2].with(axis, -10 * direction);
    const rig = rigAt(mill(), start, { table, workState });
    const status = probe(rig, { routine: 'edge', pace, stylusDiameter: 6, wall: 0, axis, direction, search: 5 });
    expectAt(status.offsets.G55, zero);
    expectAt(status.machinePosition, start);
    expect(status.offsets.G54).toEqual([0, 0, 0, 0]);
  });

  const corner = { routine: 'outsideCorner', pace, stylusDiameter: 6, corner: 'frontLeft', stepOut: 8, depth: 3 };

  it('taken for a corner plate, has the work inside and under it', () => {
    const rig = rigAt(mill(), [-3, -3, 1], { table, workState });
    expectAt(probe(rig, { ...corner, wall: 10, top: { search: 3, thickness: 15 } }).offsets.G55, [5, 5, -15]);
  });

  it('keeps Z zero where the top is not touched', () => {
    expectAt(probe(rigAt(mill(), [-3, -3, 1], { table, workState }), { ...corner, wall: 0 }).offsets.G55, [-5, -5, 9]);
  });
});

describe.each(['mill', 'delta'])('the tool setter of a %s', (name) => {
  const toolSetter = { x: 60, y: -60, z: -35, maxToolLength: 20 };
  const profile = preset(name, (json) => Object.assign(json, { toolSetter, automaticToolLength: true }));

  it('measures a tool, whose length then leaves a probed zero where it was', () => {
    const touchPlate = { min: [-1e3, -1e3, -1e3], max: [50, 1e3, 40] };
    const rig = rigAt(profile, [40, -60, 55], { touchPlate });
    rig.carryOut('setToolInSpindle', { tool: 3 });
    rig.drive.setTool(3);
    const measured = probe(rig, { routine: 'toolLength' });
    expectAt([measured.toolLength], [trueToolLength(profile, 3)]);
    expect(measured.machinePosition[2]).toBeGreaterThan(70);
    rig.mdi('G53 G0 X40 Z55');
    const zeroed = probe(rig, { routine: 'zPlate', pace, search: 10, thickness: 0 });
    expectAt(zeroed.offsets.G54, [0, 0, 40]);
  });
});
