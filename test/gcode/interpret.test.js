import { describe, expect, test } from 'vitest';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { SAMPLE, accepted, curvesOf, endsOf, eventsOf, near, movesIn, read, warningsOf } from './helpers.js';

describe('moves', () => {
  test('keep their mode, feed and missing axes, and name their line', () => {
    const moves = movesIn('G21 / G0 X1 Z5 / G1 Y2 F600 / (note) / X3');
    expect(moves.map(({ curve, feed, line }) => [curve.to, feed, line])).toEqual([
      [[1, 0, 5], Infinity, 2],
      [[1, 2, 5], 10, 3],
      [[3, 2, 5], 10, 5],
    ]);
  });

  test('each starts at the very point where the last ended', () => {
    const { start, moves, findings } = read(SAMPLE);
    expect(findings).toEqual([]);
    expect(moves).toHaveLength(11);
    [...moves].forEach(({ curve }, index) =>
      expect(curve.from).toEqual(index === 0 ? start.slice(0, 3) : moves.get(index - 1).curve.to),
    );
  });

  test('inches apply to every length on their own line', () => {
    const [line, arc, round] = accepted('G1 X1 F10 G20 G64 P0.001 / G2 X2 I0.5 / G2 X3 R0.5').moves;
    expect([line.curve.to[0], line.feed, line.tolerance]).toEqual(near([25.4, 254 / 60, 0.0254]));
    expect([arc.curve.centre[0], round.curve.centre[0]]).toEqual(near([38.1, 63.5]));
  });

  test('a feed keeps its speed when the units change, with a warning', () => {
    const program = accepted('G21 M3 S1 F600 / G20 / G1 X1 / X2');
    expect(program.moves.get(0).feed).toBe(10);
    expect(warningsOf(program)).toEqual([expect.stringMatching(/^3: the feed was given in mm\/min/)]);
  });

  test('work offsets shift absolute moves only, and only the axes named', () => {
    const offsets = { ...ZERO_OFFSETS, G55: [100, 200, -10, 0], G59: [-1, -2, -3, 0] };
    const start = { position: [7, 8, 9, 0], offsets, workSystem: 'G55' };
    const moves = movesIn('G0 X1 / G91 Y1 / G90 G59 Z1', start);
    expect(moves.map((move) => [move.curve.to, move.workSystem])).toEqual([
      [[101, 8, 9], 'G55'],
      [[101, 9, 9], 'G55'],
      [[101, 9, -2], 'G59'],
    ]);
  });

  test('path modes', () => {
    const moves = movesIn('G0 X1 / G61 X2 / G61.1 X3 / G64 P0.1 Q0.2 X4 / G64 X5 / G64 P0 X6 / G64 P9 X7');
    expect(moves.map((move) => [move.pathMode, move.tolerance])).toEqual([
      ['blend', undefined],
      ['exactPath', undefined],
      ['exactStop', undefined],
      ['blend', 0.1],
      ['blend', undefined],
      ['blend', undefined],
      ['blend', 5],
    ]);
  });

  test('a safety line may hold G80 beside G0', () => {
    expect(endsOf('G0 G17 G40 G49 G80 G90 / X1 / G80 G0 / X2')).toHaveLength(2);
  });

  test('a million short moves end where they should', () => {
    const curves = curvesOf(`G91 F3000\n${'G1 X0.1\nG1 X-0.1\n'.repeat(500_000)}`);
    expect([curves.length, curves.at(-1).to]).toEqual([1_000_000, [0, 0, 0]]);
  });
});

describe('events', () => {
  test('within a line: spindle, coolant, dwell, move, stop', () => {
    expect(eventsOf('M0 G1 X1 F60 G4 P2 M8 M3 S500').slice(0, 4)).toEqual([
      { kind: 'spindle', spindle: { direction: 'clockwise', rpm: 500 }, line: 1, afterMoves: 0 },
      { kind: 'coolant', coolant: { mist: false, flood: true }, line: 1, afterMoves: 0 },
      { kind: 'dwell', seconds: 2, line: 1, afterMoves: 0 },
      { kind: 'pause', optional: false, line: 1, afterMoves: 1 },
    ]);
  });

  test('the spindle appears only where it changes, and remembers its speed', () => {
    const events = eventsOf('M5 / S100 / M3 / M3 S100 / S200 / M5 / M4 / M2');
    expect(events.map(({ line, spindle }) => [line, spindle.direction, spindle.rpm])).toEqual([
      [3, 'clockwise', 100],
      [5, 'clockwise', 200],
      [6, 'off', 0],
      [7, 'anticlockwise', 200],
      [8, 'off', 0],
    ]);
  });

  test('mist and flood add up, and a program without M2 still switches off', () => {
    expect(eventsOf('M7 / M8 / M1 / G0 X1')).toMatchObject([
      { coolant: { mist: true, flood: false } },
      { coolant: { mist: true, flood: true } },
      { kind: 'pause', optional: true },
      { coolant: { mist: false, flood: false }, line: 4, afterMoves: 1 },
    ]);
  });

  test('T only selects', () => {
    const { events, toolSelections } = accepted('G0 X1 / T12');
    expect([events, toolSelections]).toEqual([[], [{ tool: 12, line: 2, afterMoves: 1 }]]);
  });
});

describe('warnings', () => {
  test.each([
    ['G21 / G0 X1 / G1 X2 F1 / X3', /^3: .*spindle off/],
    ['G21 M3 / G1 X2 F1', /^2: .*speed 0/],
    ['G17 / G0 X1 / X2', /^2: no G20 or G21/],
    ['G21 G0 X1 / M30 / M5 / G0 X2 / X3', /^4: .*line 2/],
    ['% / G21 G0 X1 / % / G0 X2', /^4: .*closing %/],
    ['(Pocket (2) X70) / G21 G0 Y1', /^1: .*brackets/],
    ['G21 G0 X1 / G4 P500', /^2: .*500 seconds/],
    ['G21 G64 P6 G0 X1', /^1: .*5 mm applies/],
    ['G21 M3 S1 G2 X0.01 I5 F1', /^1: .*full circle/],
    ['(setup only) / M2', /^1: .*no moves/],
    ['% / G21 G0 X1 / X2', /^3: .*no closing %/],
  ])('%s', (lines, warning) => {
    expect(warningsOf(accepted(lines))).toEqual([expect.stringMatching(warning)]);
  });

  test('nothing after the end is run or refused', () => {
    expect(endsOf('G0 X1 M2 / G0 X2 / G999 #')).toEqual([[1, 0, 0]]);
  });
});
