import { expect, test } from 'vitest';
import { DIALECTS } from '../../core/gcode/start.ts';
import { FANUC, accepted, eventsOf, expectFault, movesIn, pathOf, warningsOf } from './helpers.js';

test.each([
  ['G4 P500', 0.5],
  ['G4 P2.', 2],
  ['G4 X2.', 2],
  ['G4 U1500', 1.5],
  ['G20 G1 G4 X2.', 2],
])('on Fanuc, %s waits %s s and does not move', (lines, seconds) => {
  const { events, moves } = accepted(lines, FANUC);
  expect([events[0].seconds, moves.length]).toEqual([seconds, 0]);
});

test.each(['linuxcnc', 'mach3', 'grbl'])('%s counts seconds and whole units', (dialect) => {
  expect([eventsOf('G4 P5', { dialect })[0].seconds, pathOf('G0 X10', { dialect })]).toEqual([5, '10,0,0']);
  expectFault('G4 X2.', 1, 'set the dialect to fanuc', { dialect });
});

test('on Fanuc, a length without a point counts steps, unless it is worked out', () => {
  expect(pathOf('X10 Y10. / G20 X10 Y0 / G21 X[10] / G2 X12000 I1000 F100', FANUC)).toBe(
    '0.01,10,0 0.0254,0,0 10,0,0 (12,0,0',
  );
  expect(movesIn('G20 G1 A90000 F600', FANUC)[0]).toMatchObject({ toAngle: 90, feed: 10 });
  expect(warningsOf(accepted('G21 X0 / X10 / X20', FANUC))).toEqual([expect.stringMatching(/^2: .*X10 is 0.01 mm/)]);
});

test("the job's dialect comes before the profile's", () => {
  const machine = FANUC;
  expect([pathOf('G0 X10', { machine }), pathOf('G0 X10', { machine, dialect: 'grbl' })]).toEqual([
    '0.01,0,0',
    '10,0,0',
  ]);
});

test('all but LinuxCNC start in G0', () => {
  expect(DIALECTS.slice(1).map((dialect) => pathOf('X1.', { dialect }))).toEqual(['1,0,0', '1,0,0', '1,0,0']);
});

test("Mach3's G70, G71 and G50 are read", () => {
  expect(pathOf('G0 G50 G70 X1 / G71 X1')).toBe('25.4,0,0 1,0,0');
});

test('an F beside a change of units is never the faster reading, and is warned of where controls differ', () => {
  const feedOf = (lines, start) => {
    const program = accepted(`M3 S1 / ${lines}`, start);
    return [Math.round(program.moves.get(0).feed * 60), warningsOf(program).length];
  };
  expect(feedOf('G20 F10 / G1 X1')).toEqual([10, 1]);
  expect(feedOf('G20 / G21 F10 / G1 X1')).toEqual([10, 1]);
  expect(feedOf('G20 F10 / G1 X1', { dialect: 'grbl' })).toEqual([254, 0]);
});

test.each([
  ['G71', 'linuxcnc', /^2: G71 looks like Mach3.*set the dialect to mach3/],
  ['G4 P500', 'linuxcnc', /^2: .*set the dialect to fanuc/],
  ['G4 P2', 'fanuc', /^2: the dwell lasts 2 milliseconds/],
  ['#1=1+2', 'linuxcnc', /^2: .*looks like Fanuc/],
  ['GOTO 5 / N5 IF [1 EQ 2] GOTO 5', 'grbl', /^2: this GOTO looks like Fanuc, but the program is read as GRBL/],
  ['O1 / G0 X5. / Y10', 'linuxcnc', /^4: a length without a point.*looks like Fanuc/],
  ['O1 / G0 X25000', 'mach3', /^3: .*looks like Fanuc/],
  ['O1 / G91 G28 Z0', 'linuxcnc', /^3: .*looks like Fanuc/],
  ['o1 repeat [1] / o1 endrepeat', 'fanuc', /^2: this O-word looks like LinuxCNC/],
  ['#<a>=1', 'mach3', /^2: .*looks like LinuxCNC/],
])('%s read as %s gets one warning', (lines, dialect, warning) => {
  expect(warningsOf(accepted(`G21 / ${lines} / G0 Z1.`, { dialect }))).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['G71', 'lathe'],
  ['G28', 'name them'],
  ['G10 L20 P1 X0', 'check L'],
  ['G4 X1. P5', 'twice'],
  ['G4 P5 Z1.', 'axis words'],
  ['G0 X1.; G1 Y2. F5;', 'ends the block'],
])('on Fanuc, %s is refused', (lines, words) => expectFault(lines, 1, words, FANUC));
