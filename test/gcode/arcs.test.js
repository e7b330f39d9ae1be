import { expect, test } from 'vitest';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { curvesOf, expectFault, near } from './helpers.js';

test.each([
  ['G2 X10 I5', [5, 0, 0], -0.5],
  ['G3 X5 Y5 J5', [0, 5, 0], 0.25],
  ['G2 X5 Y5 J5', [0, 5, 0], -0.75],
  ['G2 I5', [5, 0, 0], -1],
  ['G3 X0 Y0 Z-3 I5 P3', [5, 0, 0], 3],
  ['G3 X10 I5 P2', [5, 0, 0], 1.5],
  ['G2 X10 I5 J0 K0', [5, 0, 0], -0.5],
  // Seen from +Y, Z points right and X up.
  ['G18 G3 X5 Z5 I5', [5, 0, 0], 0.25],
  ['G18 G3 X5 Z5 R5', [5, 0, 0], 0.25],
  ['G19 G3 Y5 Z5 K5', [0, 0, 5], 0.25],
  ['G2 X5 Y5 R5', [5, 0, 0], -0.25],
  ['G2 X5 Y5 R-5', [0, 5, 0], -0.75],
  ['G3 X5 Y5 R5', [0, 5, 0], 0.25],
  ['G3 X5 Y5 R-5', [5, 0, 0], 0.75],
  ['G2 X10.01 R5', [5.005, 0, 0], -0.5],
  ['G2 X10.01 I5', [5, 0, 0], -0.5],
  ['G20 G2 X1.002 I0.5', [12.7, 0, 0], -0.5],
  ['G2 X10 I5 / X0 I-5', [5, 0, 0], -0.5],
  ['G0 X2 / G91 G3 X4 I2', [4, 0, 0], 0.5],
  ['G0 X2 / G90.1 G3 X6 I4 J0', [4, 0, 0], 0.5],
  ['G91 G0 Y0.1 / Y0.2 / G90 G2 Y0.3 I5', [5, 0.3, 0], -1],
  ['G91 G0 Y0.1 / Y0.2 / G90 G3 Y0.3 I5', [5, 0.3, 0], 1],
])('%s', (lines, centre, turns) => {
  const arc = curvesOf(`F100 / ${lines}`).at(-1);
  expect([...arc.centre, arc.sweep / (2 * Math.PI)]).toEqual(near([...centre, turns]));
});

test('rounding is absorbed without moving the end', () => {
  expect(curvesOf('G2 X10.01 Y0 I5 J0 F300')[0].to).toEqual([10.01, 0, 0]);
});

test('a sliver of a huge circle stays a sliver', () => {
  expect(curvesOf('G3 X0.0001 J900000 F1')[0].sweep * 900_000).toBeCloseTo(0.0001, 12);
});

test('an absolute centre is in work coordinates', () => {
  const start = { position: [100, 50, 0, 0], offsets: { ...ZERO_OFFSETS, G54: [100, 50, 0, 0] } };
  expect(curvesOf('G90.1 G2 X10 I5 J0 F1', start)[0].centre).toEqual([105, 50, 0]);
});

test.each([
  ['G2 X10 Y0 I4 J0', '4 mm at its start but 6 mm at its end'],
  ['G2 X10.04 I5', '5 mm at its start but 5.04 mm'],
  ['G20 G2 X1.004 I0.5', '0.5 in at its start but 0.504 in'],
  ['G2 X10', 'needs a centre or a radius'],
  ['G2 X10 I5 R5', 'both a radius'],
  ['G2 X10 I5 K1', 'takes I and J, not K'],
  ['G18 G2 X10 I5 J1', 'takes I and K, not J'],
  ['G90.1 G2 X10 I5', 'needs both I and J'],
  ['G2 X10 R4', 'too small'],
  ['G2 Z1 R4', 'cannot end where it starts'],
  ['G2 X0.01 R0', 'no radius'],
  ['G2 I0 J0', 'no radius'],
  ['G2 I2000000', 'radius is over'],
  ['G2 I5 P0', 'number of turns'],
  ['G2 I5 P1.5', 'number of turns'],
  ['G2 I5 P1001', 'number of turns'],
])('%s is refused', (line, words) => expectFault(`F100 / ${line}`, 2, words));
