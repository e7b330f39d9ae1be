import { expect, test } from 'vitest';
import { accepted, eventsOf, expectFault, pathOf, warningsOf } from './helpers.js';

const LASER = { machine: { laser: { fullPowerS: 1000 } } };
const traitsOf = ({ moves }, name) => [...moves].map((_, index) => moves.traitsAt(index)[name]);

test('M6 stops the spindle and asks, with the nearest comment', () => {
  const tools = [{ number: 3, offset: [0, 0, 0], diameter: 1, comment: 'drill' }];
  const events = eventsOf('M3 S900 / T2 M6 (6 mm flat) / T1 (ball) / M6 / T3 M6 / M61 Q4', { tools });
  expect(events.slice(1)).toMatchObject([
    { kind: 'spindle', spindle: { direction: 'off' }, line: 2 },
    { kind: 'toolChange', index: 0, tool: 2, comment: '6 mm flat' },
    { kind: 'toolChange', index: 1, tool: 1, comment: 'ball' },
    { kind: 'toolChange', index: 2, tool: 3, comment: 'drill' },
    { kind: 'toolInSpindle', tool: 4 },
  ]);
});

test("a laser's power goes with each cut, is off in rapids, and makes no event", () => {
  const program = accepted(
    'G21 M3 S500 F1 / G0 X1 / G1 X2 / X3 S0 / M4 X4 S250 / G0 X5 / G1 X6 S2000 / M5 G0 X7',
    LASER,
  );
  expect(program.events).toEqual([]);
  expect(traitsOf(program, 'laserPower')).toEqual([0, 0.5, 0, 0.25, 0, 1, 0]);
  expect(traitsOf(program, 'scalesWithSpeed').map(Number)).toEqual([0, 0, 0, 1, 0, 1, 0]);
  expect(warningsOf(program)).toEqual([expect.stringMatching(/^7: S is above the laser's full power/)]);
});

test('a laser burns in a dwell only under M3 between cuts, and never while probing', () => {
  const program = accepted('M3 S500 G1 X1 F1 / G4 P1 / M4 G4 P1 / M3 G0 X2 / G4 P1 / G38.3 Z-1', LASER);
  expect(program.events.slice(0, 3).map((event) => event.laserPower)).toEqual([0.5, undefined, undefined]);
  expect(program.moves.traitsAt(2).laserPower).toBe(0);
});

test('M62 and M63 wait for the next move, M64 and M65 do not, and the end switches off', () => {
  const program = accepted('M62 P0 / M64 P31 / G0 X1 / M63 P0 X2');
  expect(traitsOf(program, 'outputs')).toEqual([2 ** 31 + 1, 2 ** 31]);
  expect(program.events.map(({ outputs, afterMoves }) => [outputs, afterMoves])).toEqual([
    [2 ** 31, 0],
    [0, 2],
  ]);
});

test('MSG is shown as it is, and DEBUG with its values', () => {
  const events = eventsOf('#1=2.5 #<n>=3 / (msg, Clamp #1) / (DEBUG, #1 of #<N>) / (PRINT, no)');
  expect(events.map(({ kind, text }) => `${kind} ${text}`)).toEqual(['message Clamp #1', 'message 2.5 of 3']);
});

test('block delete passes over a marked line only while it is on', () => {
  const lines = 'G0 X1 / /X2 / N5 /1 X3 / /o1 repeat [2] / G91 Y1 / /o1 endrepeat';
  expect(pathOf(lines)).toBe('1,0,0 2,0,0 3,0,0 3,1,0 3,2,0');
  expect(pathOf(lines, { blockDelete: true })).toBe('1,0,0 1,1,0');
});

test('the profile names harmless M codes, but the end is never one', () => {
  const machine = { harmlessMCodes: [6, 30, 88, 100] };
  const { moves, events } = accepted('M100 P1 Q2 G0 X1 / M88 M6 / M30 / X2', { machine });
  expect([moves.length, events]).toEqual([1, []]);
});

test("the profile's units apply until the program states its own", () => {
  const start = { machine: { units: 'inch' } };
  expect(pathOf('G0 X1 / G21 X1', start)).toBe('25.4,0,0 1,0,0');
  expect(warningsOf(accepted('G0 X1', start))).toEqual([expect.stringContaining('read in inches')]);
});

test('G9 stops after its own line only', () => {
  expect([...accepted('G9 G0 X1 / X2').moves].map((move) => move.pathMode)).toEqual(['exactStop', 'blend']);
});

test.each([
  ['M64', "output's number"],
  ['M62 P32', "output's number"],
  ['M61', "tool's number"],
  ['/2 G0 X1', 'no block delete switch /2'],
])('%s is refused', (lines, words) => expectFault(lines, 1, words));
