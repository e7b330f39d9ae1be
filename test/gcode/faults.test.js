import { expect, test } from 'vitest';
import { expectFault, faultsOf, read } from './helpers.js';

test.each([
  ['G1 X12,5 F100', 1, '"X12,5" has a comma'],
  ['', 1, 'empty'],
  [' \r\n\x1a', 1, 'empty'],
  ['G0 X,5', 1, '"X,5" has a comma'],
  ['G0 X10 20', 1, '"X10 20" is not one number'],
  ['G0 X1.2.3', 1, '"X1.2.3" is not one number'],
  ['G0 X1-2', 1, 'not one number'],
  ['G0 X--2', 1, 'X has no number'],
  ['G0 X Y1', 1, 'X has no number'],
  ['G0 X1e-5', 1, 'exponent'],
  ['G0 XInfinity', 1, 'is not G-code'],
  ['G0 X\u22125', 1, 'U+2212'],
  ['G0 X1\u200b0', 1, 'invisible character U+200B'],
  ['G0 X1\0Y2 / M2', 1, 'NUL'],
  [`G0 X${'9'.repeat(400)}`, 1, 'too large'],
  ['G20 G0 X50000', 1, 'over 1000000 mm'],
  [`(${'x'.repeat(10_000)})`, 1, 'longer than 10000'],
  ['G0 X1 X2', 1, 'X is given twice'],
  ['G0 X1 N20 Y1', 1, 'must come first'],
  ['G0 G1 X1', 1, 'G0 and G1 cannot share'],
  ['G20 G21', 1, 'G20 and G21 cannot share'],
  ['M3 M5', 1, 'M3 and M5 cannot share'],
  ['G21 / X1 / X2', 2, 'no motion code'],
  ['G0 X1 / G80 / X2', 3, 'no motion code'],
  ['G1 X1 / X2 / G2 X4 I1', 1, 'no feed rate'],
  ['G1 X1 F10 / X2 F0', 2, 'no feed rate'],
  ['G1 X1 F-5 / X2', 1, 'F-5 is not a possible feed'],
  ['S-1', 1, 'S-1'],
  ['T1.5', 1, 'T1.5'],
  ['G4', 1, 'G4 has no P'],
  ['G4 X2.', 1, 'G4 has no P'],
  ['G0 X1 / G4 P1 X2', 2, 'G4 has axis words'],
  ['G4 P-1', 1, 'not a possible dwell'],
  ['G4 G64 P1', 1, 'both use P'],
  ['G64 P-1', 1, 'negative tolerance'],
  ['G1 X1 I2 F1', 1, 'its I word'],
  ['G61 P0.1', 1, 'its P word'],
  ['G0 X1 H1', 1, 'its H word'],
  ['G0 X1O0', 1, 'typed for a zero'],
  ['G0 X1 (open', 1, 'not closed'],
  ['G0 X1 (a) b)', 1, 'B has no number'],
  ['G0 X1 )', 1, 'closes no comment'],
  ['G21 / % / G0 X1', 2, 'in the middle'],
  ['O1 / G0 X1 / O2 / X2', 3, 'second program'],
  ['G123 X1', 1, 'G123 is not a known code'],
  ['G1.04 X1', 1, 'G1.04 is not a known code'],
  ['M123 P4', 1, 'M123 is not a known code'],
])('%j is refused', (lines, line, words) => expectFault(lines, line, words));

test.each([
  ['G33.1 Z-5 K1', 'G33.1 (rigid tapping)'],
  ['M29 S500', 'M29 (rigid tapping)'],
  ['G33 Z-5 K1 / Z0 K1', 'G33 (threading)'],
  ['G76 P1 Z-5', 'G76 (threading)'],
  ['G87 X1 Z-1 R1 F10 / X2 R2 / G80', 'G87 (back boring'],
  ['G51 X0 Y0 P2', 'G51 (scaling'],
  ['G95', 'G95 (feed per revolution)'],
  ['G50 S2000', 'lathes'],
  ['G0 B90', 'the B axis'],
  ['$H', 'controller commands'],
  ['(ABORT, stop)', 'stops itself here: "stop"'],
])('%j is refused by name', (lines, words) => expectFault(lines, 1, words));

test('every fault is listed, in line order', () => {
  const faults = faultsOf(read('G21 / M19 / G1 X1,5 F100 / X2 Y0 / G2 X12 I4 / G0 X1 X2'));
  expect(faults.map((fault) => parseInt(fault))).toEqual([2, 3, 5, 6]);
});

test.each([
  ['G1 X10,0 F100 / G2 X20 I5 / X30 I5', 1, 'comma'],
  ['G1 X10 F1,5 / X20', 1, 'comma'],
  ['G29 X10 / G2 X20 I5 F1', 1, 'G29'],
  ['G18 G0 X1,0 / X0 Z0 / G2 X2 I1 K0 F1', 1, 'comma'],
])('%j causes no false fault later', (lines, line, words) => expectFault(lines, line, words));

test('an arc is judged again once its start is known', () => {
  expect(faultsOf(read('G0 X1,0 / X0 / G2 X10 I4 F1'))).toHaveLength(2);
});

test('one fault on every line leaves room for the others', () => {
  const faults = faultsOf(read(`${'G0 B1\n'.repeat(1000)}M19`));
  expect(faults).toHaveLength(12);
  expect(faults.slice(-2)).toEqual([
    expect.stringMatching(/^1000: 990 more faults/),
    expect.stringMatching(/^1001: M19/),
  ]);
});

test('the list is bounded', () => {
  const faults = faultsOf(read(Array.from({ length: 5000 }, (_, index) => `M${1000 + index}`).join('\n')));
  expect([faults.length, faults.at(-1)]).toEqual([101, expect.stringMatching(/^5000: 4900 more faults/)]);
});

test('the number of lines is bounded', () => {
  expectFault('\n'.repeat(12_000_001), 12_000_001, 'more than 12000000 lines');
});
