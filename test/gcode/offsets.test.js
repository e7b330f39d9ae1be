import { expect, test } from 'vitest';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { flatten } from '../../core/geometry/flatten.ts';
import { FANUC, TOOLS, accepted, curvesOf, eventsOf, expectFault, near, pathOf, warningsOf } from './helpers.js';

const SETUP = {
  ...TOOLS,
  offsets: { ...ZERO_OFFSETS, G55: [100, 200, -10, 0] },
  machine: { g28Position: [1, 2, 3, 0], g30Position: [4, 5, 6, 0] },
};

test.each([
  ['G10 L2 P1 X10 Z-5 / G0 X1 Y1 Z1', '11,1,-4'],
  ['G20 G91 G10 L2 P9 X1 / G90 G59.3 G0 X0', '25.4,0,0'],
  ['G55 G10 L2 P0 Y7 / G0 X0 Y0', '100,7,0'],
  ['G0 X5 / G10 L20 P2 X1 / G55 X2', '5,0,0 6,0,0'],
  ['G10 L2 P1 X10 R90 / G0 X1 Y0 / Y2 / G91 X1', '10,1,0 8,1,0 8,2,0'],
  ['G10 L2 P1 R90 / G0 X5 Y0 / G10 L20 P1 X1 / X0', '0,5,0 0,4,0'],
  ['G0 X5 / G92 X1 / X2 / G92.2 / X2 / G92.3 / X2 / G92.1 / G92.3 / X2', '5,0,0 6,0,0 2,0,0 6,0,0 2,0,0'],
  ['G0 X5 / G92 X0 / G55 X0', '5,0,0 105,0,0'],
  ['G52 X10 / G52 Y1 / G0 X1 Y1 / G52 X0 Y0 / X1', '11,2,0 1,2,0'],
  ['G10 L2 P1 R90 / G52 X10 / G0 X0 Y0', '0,10,0'],
  ['G55 G43 H1 / G92 X7 / G53 G0 X1 Z2 / Y0', '1,0,2 1,200,2'],
  ['G43 H2 / G0 X1 / Z1 / G49 Z1', '1,0,0 1,0,21 1,0,1'],
  ['T3 M6 G43 / G0 Z0', '0,0,30'],
  ['G20 G43.1 Z1 / G43.2 H1 / G43.2 X1 / G0 X0 Z0', '25.4,0,35.4'],
  ['G10 L1 P1 Z4 / G43 H1 G0 Z0', '0,0,4'],
  ['G55 G0 Z30 / G10 L10 P1 Z5 / G43 H1 Z6', '0,0,20 0,0,21'],
  ['G55 G0 Z30 / G10 L11 P1 Z5 / G54 G43 H1 Z0', '0,0,20 0,0,15'],
  ['G0 X9 Y9 / G28', '9,9,0 1,2,3'],
  ['G55 G0 X9 / G91 G28 Z0', '109,0,0 109,0,3'],
  ['G55 G0 G30 X1 Y1', '101,201,0 4,5,0'],
  ['G0 X9 / G28.1 / X0 / G28', '9,0,0 0,0,0 9,0,0'],
  ['G68 X10 Y0 R90 / G0 X11 Y0 / Y2 / G69 / X0 Y0', '10,1,0 8,1,0 0,0,0'],
  ['G0 X10 / G68 R90 / G91 X1', '10,0,0 10,1,0'],
  ['G10 L2 P1 R45 / G68 X0 Y0 R45 / G0 X1 Y0', '0,1,0'],
  ['G68 X0 Y0 R90 / G2 X10 I5 F1', '(0,10,0'],
])('%s', (lines, path) => expect(pathOf(lines, SETUP)).toBe(path));

test.each([
  ['G92 X5. / G52 X10. / X0 / G52 X0 / X0', '5,0,0 -5,0,0'],
  ['G91 G10 L2 P2 X1. / G90 G55 X0', '101,0,0'],
  ['G10 L10 P1 R7. / G43 H1 Z0', '0,0,7'],
  ['G91 G43 H1 Z-3.', '0,0,7'],
  ['G1 X1. F1 / G53 Z5. / X2.', '~1,0,0 1,0,5 ~2,0,5'],
])('on Fanuc, %s', (lines, path) => expect(pathOf(lines, { ...SETUP, ...FANUC })).toBe(path));

test("Mach3 gives G68's centre as A and B", () => {
  expect(pathOf('G68 A10 B0 R90 / G0 X11 Y0', { dialect: 'mach3' })).toBe('10,1,0');
});

test('a stored rotation applies from the start', () => {
  expect(pathOf('G0 X1 Y0', { rotations: { G54: 90 } })).toBe('0,1,0');
});

test('under a rotation, an upright helix is a spline on the same helix', () => {
  const [curve] = curvesOf('G10 L2 P1 R90 / G18 G2 X0 Y3 I50 P2 F1');
  const points = flatten(curve, 1e-5);
  expect(curve.to).toEqual(near([-3, 0, 0]));
  for (const [x, y, z] of points) {
    const radians = (-x / 3) * 4 * Math.PI;
    expect(Math.hypot(y - 50 + 50 * Math.cos(radians), z + 50 * Math.sin(radians))).toBeLessThan(1e-3);
  }
});

test('G10 tells the controller what to store, and G92 does not', () => {
  expect(eventsOf('G92 X1 / G10 L2 P2 X5 R30 / G20 G10 L1 P7 Z1 R0.5')).toMatchObject([
    { kind: 'workOffset', workSystem: 'G55', offset: [5, 0, 0, 0], rotation: 30, line: 2 },
    { kind: 'toolData', tool: { number: 7, offset: [0, 0, 25.4], diameter: 25.4 }, line: 3 },
  ]);
});

test('without a tool table G43 adds nothing, and says so', () => {
  expect(warningsOf(accepted('G21 G43 H4 G0 Z1'))).toEqual([expect.stringMatching(/^1: there is no tool table/)]);
});

test.each([
  ['G43 H4', 1, 'length of tool 4'],
  ['G43 H1.5', 1, 'not a tool number'],
  ['G43.1', 1, 'has no offset'],
  ['G10 L3 P1 X0', 1, 'check L'],
  ['G10 L2 P10 X0', 1, 'needs a work system'],
  ['G10 L20 P1 R5', 1, 'no rotation'],
  ['G10 L1 P0 Z1', 1, "tool's number"],
  ['G10 L2 P1 X9999999', 1, 'over 1000000 mm'],
  ['G92', 1, 'no axis word'],
  ['G1 G92 X0', 1, 'both use the axis words'],
  ['G91 G53 G0 Z0', 1, 'absolute'],
  ['G53 G2 X1 I1 F1', 1, 'straight move'],
  ['G68 X0 Y0', 1, 'no angle'],
  ['G91 G68 X0 Y0 R5', 1, 'under G91'],
  ['G18 G68 R5', 1, 'only the XY plane'],
  ['G68 X5 Y5 R30 / G0 X1', 2, 'give both X and Y'],
  ['G68 R30 / G92 X0', 2, 'add G69'],
  ['G68 R30 / G55', 2, 'add G69'],
  ['G68 R30 / G28 X0', 2, 'needs both X and Y'],
])('%s is refused', (lines, line, words) => expectFault(lines, line, words, SETUP));
