import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expand } from '../../core/gcode/expand.ts';
import { isRefused } from '../../core/gcode/program.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { distance } from '../../core/geometry/vector.ts';
import { FANUC, FANUC_SAMPLE, SAMPLE, SHOP_SAMPLE, TOOLS, accepted, read } from './helpers.js';
import { randomProgram, randomShopProgram } from './random-programs.js';

const movesOf = (lines, start) => expand(accepted(lines, start)).split('\n').slice(1, -2);

test('writes plain moves, modes and events', () => {
  expect(expand(accepted(SAMPLE))).toBe(`G21 G90 G17
T1
M3 S8000
M8
G0 X0 Y0 Z5
G1 X0 Y0 Z-1 F300
G64 P0.05
G1 X20.5 Y0 Z-1 F1200
G3 X30.5 Y10 Z-1 I0 J10
G2 X40.5 Y20 Z-1 I10 J0
G2 X40.5 Y20 Z-3 I5 J0 P2
G18
G3 X44.5 Y20 Z-3 I2 K0
G19
G2 X44.5 Y26 Z-3 J3 K0
G4 P0.5
G61
G6.2 P3 K0 X44.5 Y26 Z-3 R1
K0 X50 Y30 Z-3 R2
K0 X55 Y20 Z-3 R1
K0.5 X60 Y26 Z-3 R1
K1
K1
K1
M1
G1 X47.3 Y26 Z-3 F508
G0 X47.3 Y26 Z22.4
M5
M9
M2
`);
});

test('writes machine coordinates', () => {
  expect(movesOf('G0 X1 Y1', { offsets: { ...ZERO_OFFSETS, G54: [10, -20, 5] } })).toEqual(['G0 X11 Y-19 Z0']);
});

test('a sliver does not round to a full circle, nor a near-full circle to a sliver', () => {
  expect(movesOf('G3 X0.0000002 J5 F1')).toEqual(['G1 X0 Y0 Z0 F1']);
  expect(movesOf('G2 X0.0000002 J5 F1')).toEqual(['G2 X0 Y0 Z0 I0 J5 F1']);
});

test('an inch arc whose radii differ by more than mm programs may is written in pieces', () => {
  expect(movesOf('G20 G2 X1.002 I0.5 F1')).toEqual([
    'G2 X12.7 Y12.7254 Z0 I12.7 J0 F25.4',
    'G2 X25.4508 Y0 Z0 I0 J-12.7254',
  ]);
});

/** Signed, so that neither a lost turn nor a reversed one can pass. */
const radiansOf = ({ moves }) => [...moves].reduce((sum, { curve }) => sum + (curve.sweep ?? 0), 0);

test('the expanded program is the same path, and expands to itself', () => {
  const withoutPlace = ({ events }) => events.map((event) => ({ ...event, line: 0, afterMoves: 0 }));
  const property = fc.property(randomProgram, (text) => {
    const program = accepted(text);
    const once = expand(program);
    const reread = accepted(once);
    expect(expand(reread)).toBe(once);
    expect(withoutPlace(reread)).toEqual(withoutPlace(program));
    expect(Math.abs(radiansOf(reread) - radiansOf(program))).toBeLessThan(0.1);
    let next = 0;
    for (const { curve } of program.moves) {
      while (next < reread.moves.length && distance(reread.moves.get(next).curve.to, curve.to) > 1e-6) next++;
      expect(next++).toBeLessThan(reread.moves.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('writes tool changes, locks, outputs and messages', () => {
  expect(movesOf('T1 M6 (flat) / T2 / M49 M62 P3 / G0 X1 (MSG, a (b)) / M48 X2 / M65 P3 / M61 Q2')).toEqual([
    ...['T1 M6', '(MSG, a [b])', 'M49', 'M62 P3', 'G0 X1 Y0 Z0', 'M48', 'G0 X2 Y0 Z0', 'M65 P3', 'M61 Q2'],
  ]);
});

test('what is written for Fanuc reads the same in any dialect', () => {
  for (const program of [
    accepted(SAMPLE),
    accepted(SHOP_SAMPLE, TOOLS),
    accepted(FANUC_SAMPLE, { ...TOOLS, ...FANUC }),
  ]) {
    const text = expand(program, 'fanuc');
    expect([expand(accepted(text, FANUC), 'fanuc'), expand(accepted(text))]).toEqual([text, expand(program)]);
  }
});

test('offsets, cycles, compensation, outputs and probes expand to what expands to itself', () => {
  const programs = fc.sample(randomShopProgram, { seed: 5, numRuns: 1000 }).map((text) => read(text, TOOLS));
  const sound = programs.filter(({ findings }) => !isRefused(findings));
  for (const once of sound.map((program) => expand(program))) expect(expand(accepted(once))).toBe(once);
  expect(sound.length).toBeGreaterThan(500);
});
