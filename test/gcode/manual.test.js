import { expect, test } from 'vitest';
import { stagesOf } from '../../core/control/job/stages.ts';
import { DIALECTS } from '../../core/gcode/start.ts';
import { accepted, endsOf, eventsOf, expectFault, movesIn, read, TOOLS, warningsOf } from './helpers.js';

const OFF = { spindle: { direction: 'off', rpm: 0 }, coolant: { mist: false, flood: false }, digital: 0 };
const ON = { spindle: { direction: 'clockwise', rpm: 9000 }, coolant: { mist: false, flood: true }, digital: 5 };
const by = (modes, outputs = OFF, more = {}) => ({ manual: { modes, ...outputs }, ...more });
const modesAfter = (text, ...start) => accepted(text, by(...start)).manualEnd.modes;
const kindsOf = (text, start) => eventsOf(text, start).map((event) => event.kind);

test('manual text starts from the given modes', () => {
  const [move] = movesIn('X1', by('G1 G20 G91 F60', OFF, { position: [1, 0, 0, 0] }));
  expect([move.curve.to, move.feed]).toEqual([[26.4, 0, 0], 25.4]);
  expect(eventsOf('M3', by('S9000'))).toMatchObject([{ spindle: { rpm: 9000 } }]);
  expect(accepted('G55', by('')).manualEnd).toEqual({ modes: 'G17 G21 G90 G94', workSystem: 'G55' });
  expectFault('G0 X1', 1, 'not a list of modes', by('G21 M3 X5'));
});

test.each([
  'G17 G21 G90 G94',
  'G0 G17 G21 G90 G94 F300 S9000',
  'G3 G18 G20 G91 G90.1 G94 G64 P0.002 M49 F12.345 S0.5 T7',
  'G1 G19 G21 G90 G93 G61.1',
])('the modes "%s" come back as they are, in every dialect', (modes) => {
  for (const dialect of DIALECTS) expect(modesAfter('', modes, OFF, { dialect })).toBe(modes);
});

test('a feed keeps its speed across a change of units, and G98 lasts', () => {
  expect(modesAfter('G21', 'G20 F10')).toBe('G17 G21 G90 G94 F254');
  expect(modesAfter('G20 G98', 'G21 F300')).toBe('G17 G20 G90 G94 G98 F11.811');
});

test.each(DIALECTS)('a probe or a cycle never carries over in the %s dialect', (dialect) => {
  const modes = modesAfter('G81 X1. Z-1. R1. F100', 'G0', OFF, { dialect });
  expect([modes, modesAfter('G38.2 Z-5 F100', 'G0')]).toEqual(Array(2).fill('G17 G21 G90 G94 F100'));
  expectFault('X5.', 1, 'no motion code is active', by(modes, OFF, { dialect }));
});

test('outputs change only where the text changes them, or ends with M2', () => {
  expect(kindsOf('M3 S9000 M8 / G0 X1', by('', ON))).toEqual([]);
  expect(kindsOf('M7', by('S100', ON))).toEqual(['coolant']);
  expect(kindsOf('M5', by('', ON))).toEqual(['spindle']);
  expect(kindsOf('M5', by(''))).toEqual([]);
  expect(kindsOf('M2', by('', ON))).toEqual(['spindle', 'coolant', 'outputs']);
  expect(eventsOf('M64 P1', by('', ON))).toMatchObject([{ outputs: 7 }]);
  expect(accepted('G0 X1', by('', ON)).moves.traitsAt(0).outputs).toBe(5);
});

test('the wait for the spindle counts from the speed that it has', () => {
  const [stage] = stagesOf(accepted('S10000', by('', ON)), { spindle: { maxRpm: 10_000, spinUpTime: 10 } });
  expect(stage.waitSeconds).toBe(1);
});

test.each(['', 'M8', 'G1 X1 F100', 'G71', 'o1 if [1] / o1 endif'])('"%s" gets no warning meant for files', (text) => {
  expect(read(text, by('', OFF, { dialect: 'mach3' })).findings).toEqual([]);
  expect(read(text, by('')).findings).toEqual([]);
});

test("the length of the spindle's tool always applies", () => {
  const start = by('G0', OFF, { ...TOOLS, tool: 2 });
  expect(endsOf('Z0 / G49 Z1 / G43 H2 Z2 / T3 M6 / Z0', start).map(([, , z]) => z)).toEqual([20, 21, 22, 30]);
});

test.each([
  ['G0 X1 / G92 X0', 2, 'G10 L20'],
  ['G52 X5', 1, 'G10 L20'],
  ['G68 X0 Y0 R30', 1, 'G10 L2'],
  ['G41 D1', 1, 'G40'],
  ['G43.1 Z5', 1, 'G10 L1'],
  ['G43 H1', 1, 'M61'],
  ['G0 X1 / G28.1', 2, 'g28Position'],
  ['G0 X1 / G30.1', 2, 'g30Position'],
  ['M62 P1', 1, 'M64'],
  ['#1=5', 1, 'one macro'],
])('"%s" would be lost at the end, and is refused', (text, line, advice) => {
  expectFault(text, line, advice, by('', OFF, { ...TOOLS, tool: 2 }));
});

test('a macro may use such codes if it ends them', () => {
  const text = '#1=5 / G52 X#1 / G43 H1 / G68 X0 Y0 R90 / G0 X1 Y0 Z0 / G69 G49 / G52 X0';
  expect(endsOf(text, by('', OFF, TOOLS))).toEqual([[5, 1, 10]]);
});

test('a T word waits in the modes for its M6, which is refused without one', () => {
  const modes = modesAfter('T2', '');
  expect(eventsOf('M6', by(modes))).toMatchObject([{ kind: 'toolChange', tool: 2 }]);
  expectFault('M6', 1, 'T2 M6', by(modesAfter('M6', modes)));
});

test('a laser burns only in the text that switches it on', () => {
  const machine = { laser: { fullPowerS: 1000 } };
  const powerOf = (text, modes) => accepted(text, by(modes, ON, { machine })).moves.traitsAt(0).laserPower;
  expect(powerOf('M3 S500 G1 X1 F100', '')).toBe(0.5);
  expect(powerOf('X2', modesAfter('M3 S500 G1 X1 F100', '', OFF, { machine }))).toBe(0);
  expect(warningsOf(read('M3 S500', by('', OFF, { machine })))).toEqual([expect.stringContaining('stays off')]);
});
