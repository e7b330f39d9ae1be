import { describe, expect, it } from 'vitest';
import { probeRequestSchema } from '../../core/control/probing/requests.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { mill } from '../support/machines.js';
import { preset } from '../support/presets.js';
import { pace, probe, rigAt, stylus, worstGap } from './support.js';

const surfaceAt = (z) => ({ touchPlate: { min: [-1e3, -1e3, -1e3], max: [1e3, 1e3, z] } });
const zPlate = { routine: 'zPlate', pace, search: 5, thickness: 15 };
const corner = { routine: 'outsideCorner', pace, ...stylus, corner: 'frontLeft', stepOut: 10, depth: 4 };
const boss = { routine: 'boss', pace, stylusDiameter: 2, diameter: 20, clearance: 3, depth: 4 };
const skew = { routine: 'skew', pace, axis: 1, direction: 1, search: 5, spacing: 30 };
const map = { routine: 'heightMap', pace, from: [0, 0], to: [9, 9], columns: 2, rows: 2, clearance: 1, depth: 1 };
const lowestOf = (rig) => rig.setpoints.reduce((lowest, [, , z]) => Math.min(lowest, z), Infinity);

function expectFailure(rig, request, cause) {
  const status = rig.carryOut('probe', { request });
  expect(status).toMatchObject({ state: 'idle', notice: expect.stringMatching(cause), probeReport: undefined });
  expect(status).toMatchObject({ offsets: ZERO_OFFSETS, inputs: { probe: false }, changedTools: [] });
  expect([status.rotations, status.heightMap]).toEqual([{}, undefined]);
  return status;
}

it.each([
  ['mm', 'G21', 'mm'],
  ['mm', 'G20 G91', 'inch'],
  ['inch', 'G21', 'inch'],
  ['inch', 'G20', 'mm'],
])(
  'complaint 13: a 15 mm plate at Z-40 gives Z-55 on a machine in %s, after %s and MDI in %s',
  (units, modes, typed) => {
    const rig = rigAt(mill({ units }), [0, 0, -38], surfaceAt(-40));
    rig.start(`${modes}\nG4 P0.01`);
    rig.finish();
    rig.mdi('G91 F10', typed);
    const status = probe(rig, zPlate);
    expect(worstGap(status.offsets.G54, [0, 0, -55])).toBeLessThan(0.0021);
    expect(status.workPosition[2]).toBeCloseTo(20, 6);
  },
);

it('complaint 24: leaves no probing mode behind, so the next move is a plain one in the modes from before', () => {
  const rig = rigAt(mill(), [0, 0, 2], surfaceAt(0));
  rig.mdi('G91 G1 X1 F3000');
  probe(rig, zPlate);
  expect(rig.mdi('X2')).toMatchObject({ notice: undefined, machinePosition: [3, 0, expect.closeTo(5, 2), 0] });
});

describe('a routine that fails changes nothing', () => {
  it('and goes back after a miss', () => {
    const rig = rigAt(mill(), [0, 0, 0]);
    expect(expectFailure(rig, zPlate, /no contact in Z− before the end of the search/).machinePosition[2]).toBe(0);
    expect(lowestOf(rig)).toBeCloseTo(-5, 9);
  });

  it('searches only as far as the travel, in a rotated system too', () => {
    const rig = rigAt(mill(), [198, 0, 0], { workState: { rotations: { G54: 30 } } });
    const request = { routine: 'edge', pace, ...stylus, axis: 0, direction: 1, search: 50 };
    expect(rig.carryOut('probe', { request }).notice).toMatch(/no contact in X\+ before the end of the travel/);
    expect(Math.max(...rig.setpoints.map(([x]) => x))).toBeCloseTo(199.99, 2);
  });

  it('though it had found Z before it missed the side', () => {
    const rig = rigAt(mill(), [0, 0, 1], { touchPlate: { min: [-1, -1, -0.5], max: [1, 1, 0] } });
    expectFailure(rig, { ...corner, top: { search: 2, thickness: 0 } }, /no contact in X\+/);
  });

  it('when the work has moved before the second touch', () => {
    const rig = rigAt(mill(), [0, 0, 2], surfaceAt(0));
    rig.send('probe', { request: zPlate });
    rig.until(({ inputs }) => inputs.probe);
    rig.until(({ inputs }) => !inputs.probe);
    rig.drive.slip([0, 0, 1, 0]);
    rig.until('idle');
    expect(rig.status).toMatchObject({ notice: expect.stringMatching(/second touch/), offsets: ZERO_OFFSETS });
  });

  it.each([
    ['a corner', corner],
    ['a boss', boss],
  ])('when it comes down on top of %s', (_, request) => {
    const rig = rigAt(mill(), [0, 0, 3], surfaceAt(0));
    expectFailure(rig, { ...request, pace: { ...pace, travelFeed: 10 } }, /touched something.*beside the work/);
    expect(lowestOf(rig)).toBeGreaterThan(-0.3);
  });

  it.each([
    ['skew', skew, [0, -2, 0], /further from the edge/],
    ['height map', map, [-20, -1, 0], /start higher/],
  ])('when a clamp is in the way of a %s', (_, request, start, advice) => {
    const touchPlate =
      request === skew ? { min: [-9, 0, -9], max: [50, 9, 9] } : { min: [-12, -9, -9], max: [-8, 9, 9] };
    const table = { stylusDiameter: 0, block: { centre: [15, -2], size: [4, 2], degrees: 0, top: 5 } };
    expectFailure(rigAt(mill(), start, { touchPlate, table }), request, advice);
  });

  it('when a tool is longer than the setter allows for', () => {
    const toolSetter = { x: 0, y: 0, z: 40, maxToolLength: 10 };
    const rig = rigAt(
      preset('mill', (json) => (json.toolSetter = toolSetter)),
      [0, 0, 75],
      { ...surfaceAt(70), workState: { tool: 1 } },
    );
    expectFailure(rig, { routine: 'toolLength' }, /longer than/);
  });

  it('when it is stopped', () => {
    const rig = rigAt(mill(), [0, 0, 2], surfaceAt(0));
    rig.send('probe', { request: zPlate });
    rig.until(({ inputs }) => inputs.probe);
    expect(rig.carryOut('stop')).toMatchObject({ offsets: ZERO_OFFSETS, probeReport: undefined });
  });
});

it.each([
  [zPlate, [0, 0, -200], /no travel left to search in Z−/],
  [corner, [-195, 0, 0], /beside the corner is outside/],
  [boss, [0, 190, 0], /beside the boss is outside/],
  [skew, [180, 0, 0], /second touch is outside/],
  [{ routine: 'bore', pace, stylusDiameter: 6, diameter: 5 }, [0, 0, 0], /wider than the stylus/],
  [{ ...map, to: [201, 9] }, [0, 0, 0], /Part of the area is outside/],
  [{ ...map, to: [9, 0] }, [0, 0, 0], /must end at a higher X and Y/],
  [{ routine: 'toolLength' }, [0, 0, 0], /has no tool setter/],
])('refuses request %# before anything moves', (request, start, reason) => {
  const rig = rigAt(mill(), start);
  expect(rig.send('probe', { request })).toMatch(reason);
  rig.wait(0.1);
  expect(rig.status).toMatchObject({ state: 'idle', machinePosition: [...start, 0] });
});

it("refuses an area that leaves a delta's circle, though X and Y are each within it", () => {
  const request = { ...map, to: [100, 100] };
  expect(rigAt(preset('delta'), [0, 0, 5]).send('probe', { request })).toMatch(/Part of the area is outside/);
});

it('takes no request with figures that make no sense', () => {
  const requests = [map, { ...map, columns: 31 }, { ...map, rows: 1 }, { ...zPlate, thickness: -1 }];
  requests.push({ ...zPlate, search: NaN }, { ...zPlate, pace: { ...pace, touchFeed: 0 } });
  expect(requests.filter((request) => probeRequestSchema.safeParse(request).success)).toEqual([map]);
});
