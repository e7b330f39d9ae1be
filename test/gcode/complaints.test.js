// What users of other controllers have reported, each tried in several forms of its kind.
import { expect, test } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { decodeText } from '../../core/gcode/decode.ts';
import { expand } from '../../core/gcode/expand.ts';
import { curveLength, flatten } from '../../core/geometry/flatten.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { START, accepted, curvesOf, expectFault, faultsOf, movesIn, pathOf, warningsOf } from './helpers.js';

const lengthOf = (curves) => curves.reduce((mm, curve) => mm + curveLength(curve), 0);

test('a point is the decimal mark, read and written', () => {
  expect(expand(accepted('G1 X12.5 F1000.5'))).toContain('G1 X12.5 Y0 Z0 F1000.5');
});

test.each(['G1 X12,5 F1', 'G1 X1 F1,000', 'G4 P0,5', 'G81 Z-1 R0,5 F1', '#1=12,5', 'G0 X[12,5]', 'o1 call [1,5]'])(
  'the comma in %s is refused by its line',
  (line) => expectFault(`G21 / ${line}`, 2, 'comma'),
);

test.each([
  ['G2 X10 Y0 I4 J0 F300', 1],
  ['G18 G3 X10 I4 F300', 1],
  ['G68 R30 / G2 X10 I4 F300', 2],
  ['o1 sub / G2 X10 I#1 F300 / o1 endsub / o1 call [4]', 2],
])('the arc in %s is refused on load, with both radii', (lines, line) => {
  expectFault(lines, line, '4 mm at its start but 6 mm at its end');
});

test.each(['G2 X10.01 Y0 I5 J0', 'G2 X10.01 R5', 'G18 G2 X10.01 I5'])(
  '%s is one half circle to its own end',
  (line) => {
    expect(curvesOf(`${line} F300`)).toMatchObject([{ to: [10.01, 0, 0], sweep: expect.closeTo(-Math.PI, 9) }]);
  },
);

test('an arc needs no repeated G2', () => {
  const curves = curvesOf('G2 X10 I5 F300 / X0 I-5');
  const heights = curves.flatMap((curve) => flatten(curve, 1e-5)).map(([, y]) => y);
  expect([lengthOf(curves), Math.min(...heights), Math.max(...heights)]).toEqual(
    [31.416, -5, 5].map((mm) => expect.closeTo(mm, 3)),
  );
});

test('a drilling cycle becomes plain moves', () => {
  const lines = 'G0 Z10 / G98 G81 X5 Y5 Z-3 R2 F100 / X15 / G80';
  expect(pathOf(lines)).toBe('0,0,10 5,5,10 5,5,2 ~5,5,-3 5,5,10 15,5,10 15,5,2 ~15,5,-3 15,5,10');
  expect(lengthOf(movesIn(lines).flatMap(({ curve, feed }) => (feed === Infinity ? [] : [curve])))).toBe(10);
  expect(expand(accepted(lines))).not.toMatch(/G[89][189]/);
});

test.each([
  ['a byte-order mark', Buffer.from('\uFEFFG0 X5')],
  ['a mark before an O-word', Buffer.from('\uFEFFo1 if [1]\r\nG0 X5\r\no1 endif')],
  ['Windows-1252', Buffer.from('(\xd8 6)\r\nG0 X5', 'latin1')],
])('%s and no last newline change nothing', (_, bytes) => expect(pathOf(decodeText(bytes))).toBe('5,0,0'));

test.each(['G1 X5 F100 (Änderung!)', 'G1 X5 F100 ;Änderung!', 'G1 (?~\x18) X5 F100'])(
  'the comment in %j reaches no output',
  (line) => expect(expand(accepted(line))).toBe('G21 G90 G17\nG1 X5 Y0 Z0 F100\nM2\n'),
);

test('words after a comment count, and codes inside one never do', () => {
  const lines = 'G1 X5 (was 4+1; M6) Y7 F150 / (#1=2 M30) X9 (o1 endsub)';
  expect([pathOf(lines), accepted(lines).events]).toEqual(['~5,7,0 ~9,7,0', []]);
});

test.each(['(Pocket (2) X70)', '(a (b (c)) (d) X70)'])('%s is all comment, with a warning', (comment) => {
  expect(pathOf(`${comment} / G21 G0 Y1`)).toBe('0,1,0');
  expect(warningsOf(accepted(`${comment} / G21 G0 Y1`))).toEqual([expect.stringMatching(/^1: .*brackets/)]);
});

test.each([
  ['an arc', 'G2 X20 I10 F300', 1],
  ['a work offset', 'G10 L2 P1 Y6\nG0 Y4', 2],
  ['a rotation', 'G68 X0 Y0 R90\nG0 X10 Y0', 2],
  ['compensation', 'G0 Y7\nG41.1 D6 G1 X20 F300', 2],
  ['a repeated cycle', 'G91 G81 Y2 Z-1 R0 L5 F300', 1],
  ['a spline', 'G5.1 X20 I10 J20 F300', 1],
])('travel that %s passes is refused before the start', (_, text, line) => {
  const written = JSON.parse(PRESETS.get('simulated-mill'));
  written.joints = written.joints.map((joint) => ({ ...joint, homing: undefined, min: -50, max: 50 }));
  written.joints[1].max = 8;
  delete written.toolSetter;
  const faults = faultsOf(prepareProgram(text, START, readProfile(JSON.stringify(written))));
  expect(faults).toEqual([
    expect.stringMatching(new RegExp(`^${line}: Y reaches (10|9.99\\d*) .* (2|1.99\\d*) mm beyond`)),
  ]);
});
