import { expect, test } from 'vitest';
import { faultsOf, movesIn, read } from './helpers.js';

const numbered = (count, lineOf) => Array.from({ length: count }, (_, index) => lineOf(index + 1)).join('\n');
const PADDING = ' '.repeat(9000);

test.each([
  ['a loop that changes nothing', 'G21 / o1 while [#1 LT 5] / #2=1 / G0 X1 / o1 endwhile', /^2: this loop never ends/],
  ['a GOTO that changes nothing', 'G21 / N1 M98 P2 / GOTO 1 / O2 / M99', /^3: this loop never ends/],
  ['a long loop', 'G21 / o1 repeat [2000000] / o1 endrepeat', /^2: this loop goes round more than 1000000 times/],
  ['an endless GOTO', `N1 #1=[1-#1] ${PADDING} / GOTO 1`, /more than 100 MB of program/],
  ['loops in loops', `o1 repeat [999] / o2 repeat [999] / ${PADDING} / o2 endrepeat / o1 endrepeat`, /100 MB/],
  ['a compensated loop', `G91 G41.1 D1 / o1 repeat [9999] / ${'G0 X1\n'.repeat(99)}o1 endrepeat`, /100 MB/],
  ['endless recursion', 'o1 sub / o1 call / o1 endsub / o1 call', /^2: calls are nested over 64/],
  [
    'nested loops',
    `${numbered(65, (n) => `o${n} do`)}\n${numbered(65, (n) => `o${66 - n} while [0]`)}`,
    /^65: .*over 64/,
  ],
  ['nested brackets', `G0 X${'['.repeat(5000)}`, /^1: the expression is nested over 64/],
  ['a long L', 'M98 P1 L1000001', /^1: L1000001 is not a number of calls/],
  ['cycles', 'F1 G83 Z-999 R0 Q0.001 L9', /^1: the program makes more than 12000000 moves/],
  ['waits', 'F1 G82 Z0 R0 P1 L1000000 / Z0 L1000000 / Z0', /^3: .*waits more than 2000000 times/],
  ['splines', `G68 R1 / G18 F1 / ${numbered(16, () => 'G2 I1 P1000')}`, /more than 2000000 control points/],
  ['parameters', numbered(20_001, (n) => `#<p${n}>=1`), /^20001: .*more than 20000 parameters/],
  ['subroutines', `o1 call / M2 / ${numbered(20_001, (n) => `O${n}`)}`, /^1: .*more than 20000 subroutines/],
  ['faults', '?\n'.repeat(20_000), /^10000: reading stops here/],
])('the limit holds for %s', (_, lines, fault) => {
  const program = read(lines);
  expect(faultsOf(program)).toContainEqual(expect.stringMatching(fault));
  expect([program.moves.length, program.events.length]).toEqual([0, 0]);
});

test.each([
  ['the position', 'G91 / o1 while [#<_x> LT 3] / G0 X1 / o1 endwhile'],
  [
    'a returned value',
    'o2 sub / G0 X1 / o2 endsub [#1+1] / o1 while [#<_value> LT 3] / o2 call [#<_value>] / o1 endwhile',
  ],
  ['a repeat', 'o1 repeat [3] / GOTO 2 / N1 G0 X1 / GOTO 3 / N2 GOTO 1 / N3 / o1 endrepeat'],
  ['the count of a call', 'M98 P1 L3 / M30 / O1 / GOTO 2 / N1 G0 X1 / M99 / N2 GOTO 1'],
])('a loop that is ended by %s is not taken for an endless one', (_, lines) => {
  expect(movesIn(lines)).toHaveLength(3);
});
