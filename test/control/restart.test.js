import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PlanningDesk } from '../../core/control/planning.ts';
import { prepareProgram } from '../../core/control/preflight.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { faultsOf, SAMPLE, TOOLS, warningsOf } from '../gcode/helpers.js';
import { mill, START } from '../support/machines.js';

const PROFILE = mill({ safeZ: 30 });
const startAt = (line, { origin = [0, 0, 0, 0], ...start } = {}) => ({ ...START, restart: { line, origin }, ...start });
const read = (text, line, { profile = PROFILE, ...start } = {}) =>
  prepareProgram(text.replaceAll(' / ', '\n'), startAt(line, start), profile);

function accepted(...args) {
  const program = read(...args);
  expect(faultsOf(program)).toEqual([]);
  return program;
}

/** Events by their kind, and moves by their end and their feed in mm/min, in the order in which they are done. */
function stepsOf({ moves, events }) {
  const kindsAfter = (count) => events.filter(({ afterMoves }) => afterMoves === count).map(({ kind }) => kind);
  const words = ({ curve, feed }) =>
    curve.to.map((mm) => Number(mm.toFixed(4)) + 0) + (feed === Infinity ? '' : `F${Math.round(60 * feed)}`);
  return [...kindsAfter(0), ...[...moves].flatMap((move, index) => [words(move), ...kindsAfter(index + 1)])].join(' ');
}

describe('the approach', () => {
  test('stays above stock whose Z zero is its underside', () => {
    const program = accepted('M3 S9000 / G0 Z45 / G0 X10 Y10 / G1 Z38 F200 / X50', 5);
    expect(stepsOf(program)).toBe('0,0,45 spindle 10,10,45 10,10,38F200 50,10,38F200 spindle');
    expect(program.approach).toMatchObject({ line: 5, moves: 3, height: 45, target: [10, 10, 38, 0], feed: 200 / 60 });
  });

  test('finds modes that share a line', () => {
    const program = accepted('G17G20G91 / M3S8000 / G1X1F10 / X1', 4);
    expect(stepsOf(program)).toBe('0,0,30 spindle 25.4,0,30 25.4,0,5F1500 25.4,0,0F254 50.8,0,0F254 spindle');
    expect(program.events[0].spindle).toEqual({ direction: 'clockwise', rpm: 8000 });
  });

  test('leads to the start of an arc whose line does not name its motion', () => {
    const { approach, moves } = accepted('G1 X30 F600 / G2 X40 I5 / X50 I5', 3);
    expect(approach.target).toEqual([40, 0, 0, 0]);
    expect(moves.get(approach.moves).curve).toMatchObject({ centre: [45, 0, 0], sweep: -Math.PI, to: [50, 0, 0] });
  });

  const JOB = 'G21 M3 S9000 M8 M64 P2 / G0 X1 Y2 Z3 / G1 Z-1 F100 / X9 F900 / (next) / G90 / Y9';

  test('switches on at the top, and comes down briskly and then at the plunge feed', () => {
    const program = accepted(JOB, 5, { position: [7, 7, -3, 0], offsets: { ...ZERO_OFFSETS, G54: [10, 0, 0, 0] } });
    expect(stepsOf(program)).toMatch(/^7,7,30 spindle coolant outputs 19,2,30 19,2,8F1500 19,2,-1F100 19,9,-1F900 /);
    expect(program.approach).toMatchObject({ line: 7, workTarget: [9, 2, -1, 0], coolant: { flood: true } });
    expect([0, 1, 4].map((move) => program.moves.traitsAt(move).outputs)).toEqual([0, 4, 4]);
    expect(program.findings).toEqual([]);
  });

  test('crosses no lower than the tool stands', () => {
    expect(accepted(JOB, 7, { position: [0, 0, 70, 0] }).approach.height).toBe(70);
  });

  test('starts from what the operator has switched on', () => {
    const outputsOn = {
      spindle: { direction: 'clockwise', rpm: 9000 },
      coolant: { mist: true, flood: true },
      digital: 4,
    };
    expect(stepsOf(accepted(JOB, 7, { outputsOn }))).toMatch(/^0,0,30 9,2,30 /);
    expect(accepted('G0 X1 / M5 / G0 X2 / G0 X3', 4, { outputsOn }).events[0].spindle.direction).toBe('off');
  });

  test('starts a spindle that the line itself starts before it goes down', () => {
    expect(stepsOf(accepted('G1 Z-1 F100 / M3 S500 X5', 2))).toBe(
      '0,0,30 spindle 0,0,5F1500 0,0,-1F100 5,0,-1F100 spindle',
    );
  });

  test('turns A at the top', () => {
    const profile = readProfile(PRESETS.get('simulated-4-axis-mill'));
    const { moves, approach } = accepted('G0 X1 Y0 Z0 A90 / G1 A180 F600', 2, { profile });
    expect(moves.get(1)).toMatchObject({ fromAngle: 0, toAngle: 90, curve: { to: [1, 0, approach.height] } });
  });

  test('comes down to where a delta can cross', () => {
    const profile = readProfile(PRESETS.get('simulated-delta'));
    const { radius, armLength } = profile.kinematics;
    const top = profile.joints[0].max - Math.sqrt(armLength ** 2 - radius ** 2);
    const { approach, moves } = accepted('G0 X40 Y0 Z0 / X0', 2, { profile, position: [0, 0, top - 0.1, 0] });
    expect(approach.height).toBeLessThan(top - 1);
    expect(moves.feedAt(0)).toBeLessThan(Infinity);
  });

  test('keeps a laser dark', () => {
    const { moves, approach } = accepted('M3 S500 G1 X5 F600 / X9', 2, {
      profile: mill({ laser: { fullPowerS: 1000 } }),
    });
    expect([...moves].map((_, index) => moves.traitsAt(index).laserPower)).toEqual([
      ...Array(approach.moves).fill(0),
      0.5,
    ]);
  });

  test('joins a compensated path beside the wall, and a loop in its first pass', () => {
    expect(accepted('G41.1 D4 G1 X10 F100 / X20 / Y10 / G40 X0', 3).approach.target).toEqual([18, 2, 0, 0]);
    expect(stepsOf(accepted('G91 / o1 repeat [2] / G0 X1 / Y1 / o1 endrepeat', 4))).toMatch(
      /1,0,0F300 1,1,0 2,1,0 2,2,0$/,
    );
  });

  test('is followed by exactly the rest of the program, from any line', () => {
    const whole = prepareProgram(SAMPLE, START, PROFILE);
    const coordinate = fc.integer({ min: -100, max: 100 });
    const lines = fc.integer({ min: 1, max: 27 }).filter((line) => line < 18 || line > 23);
    const holds = (line, position) => {
      const { moves, approach, events } = accepted(SAMPLE, line, { position: [...position, 0] });
      const rest = [...whole.moves].filter((move) => move.line >= line);
      expect([...moves].slice(approach.moves)).toEqual(rest);
      for (const { curve, feed } of [...moves].slice(0, approach.moves)) {
        const { from, to } = curve;
        if (from[0] !== to[0] || from[1] !== to[1])
          expect([from[2], to[2]]).toEqual(Array(2).fill(Math.max(30, position[2])));
        if (to[2] < from[2]) expect(feed).toBeLessThan(Infinity);
      }
      expect(events.at(-1)).toMatchObject({ afterMoves: moves.length, coolant: { flood: false } });
    };
    fc.assert(fc.property(lines, fc.tuple(coordinate, coordinate, coordinate), holds), { seed: 5, numRuns: 60 });
  });
});

describe('skipped lines', () => {
  test('store their offsets and tools, with a warning where that changes something', () => {
    const text = 'G21 G10 L2 P1 X1 / G10 L2 P1 X5 / G10 L1 P1 Z10 / M61 Q2 / G0 X0 Y0 Z0 / X1';
    const program = accepted(text, 6, TOOLS);
    expect(program.events).toMatchObject([
      { offset: [5, 0, 0, 0] },
      { kind: 'toolData' },
      { kind: 'toolInSpindle', tool: 2 },
    ]);
    expect(warningsOf(program)).toEqual([expect.stringMatching(/^2: .*changes G54/)]);
    expect(program.frames).toEqual([{ afterMoves: 0, zero: [5, 0, 0, 0], degrees: 0 }]);
  });

  test('may leave the travel or the range of the spindle', () => {
    const profile = mill({ spindle: { maxRpm: 1000, spinUpTime: 1 } });
    const program = accepted('G21 M3 S5000 G0 X900 Z250 / S900 X0 Y0 Z0 / X1', 3, { profile });
    expect(program.approach.height).toBe(200);
    expect(warningsOf(program)).toEqual([expect.stringContaining('50 mm below')]);
  });

  test.each([
    ['G0 X1 Y1 Z1 / G91 X1', undefined],
    ['G91 G0 X1 Y1 Z1 / G90 X1', 'Y, Z'],
    ['G92 X0 / G0 X1 Y1 Z1', 'X'],
    ['G0 X1 Y1 Z1 / G92 X0', undefined],
    ['G10 L20 P1 Z0 / G0 X1 Y1 Z1', 'Z'],
    ['#1=#<_y> / G0 X1 Y#1 Z1', 'Y'],
    ['G28 / G91 G0 X1', undefined],
  ])('"%s" makes the place depend on the top in %s', (lines, axes) => {
    const doubts = warningsOf(accepted(`G21 / ${lines} / X2`, 4)).filter((warning) =>
      warning.includes('stood at the top'),
    );
    expect(doubts).toEqual(axes ? [expect.stringContaining(`depends in ${axes} on`)] : []);
  });

  test('count from the origin, and not from where the tool is now', () => {
    const start = { origin: [10, 20, 3, 0], position: [-5, -5, 9, 0] };
    expect(accepted('G91 G0 X1 / X1', 2, start).approach.target).toEqual([11, 20, 3, 0]);
  });

  test('do not hide a cut with the spindle off', () => {
    expect(warningsOf(accepted('G21 G1 X1 Y0 Z0 F100 / X2', 2))).toContainEqual(
      expect.stringMatching(/^2: .*spindle off/),
    );
  });
});

test.each([
  ['G0 X1 / X2', 9, /^2: .*ends at line 2/],
  ['G0 X1 / M2 / X2', 3, /^3: .*never reaches/],
  ['o1 if [0] / G0 X1 / o1 endif / G0 X2', 2, /^2: .*never reaches/],
  ['M3 S1 G0 X1 / M5 / M2', 2, /^2: nothing moves/],
  ['G6.2 P2 K0 X0 F100 / K0 X5 / K1 / K1', 2, /^2: .*inside a NURBS.*first line, 1/],
  ['T1 M6 / G0 X1 / X2', 3, /^3: .*needs tool 1, but the spindle has no tool.*line 1/],
  ['G38.2 Z-5 F50 / G10 L20 P1 Z0 / G0 Z5 / X1', 4, /^4: .*skip the probe on line 1/],
  ['G38.2 Z-5 F50 / G0 Z5', 2, /^2: .*skip the probe on line 1/],
  ['G38.2 Z-5 F50 / G0 Z5 / X1 / Z#5063', 3, /^3: .*skip the probe on line 1/],
])('"%s" cannot start from line %d', (text, line, fault) => {
  expect(faultsOf(read(text, line))).toEqual([expect.stringMatching(fault)]);
});

describe('tools and probes', () => {
  const text = 'G21 T1 M6 / M3 S100 G0 X5 Y0 Z9 / M5 / M1 / T2 M6 / M3 / G0 X6';
  const result = { index: 0, position: [1, 1, 40, 0], offsets: ZERO_OFFSETS };

  test('a job that opens with a tool change makes it at the top, whatever tool is in', () => {
    const program = accepted(text, 3, { tool: 7 });
    expect(stepsOf(program)).toBe('0,0,30 5,0,30 pause toolChange spindle 6,0,30 spindle');
    expect(program.approach).toMatchObject({ tool: 2, spindle: { direction: 'off' } });
    expect(stepsOf(accepted(text, 3, { toolChangeResults: [result] }))).toBe(
      '0,0,30 5,0,30 pause toolChange 1,1,40 toolChanged spindle 6,1,40 spindle',
    );
  });

  test('a new tool does not go down to where the old one stood', () => {
    const text = 'G21 T1 M6 / M3 S100 G0 X5 Y0 Z2 / T3 M6 / M3 G0 X6 / Y1 / Z2 / X7';
    const start = { ...TOOLS, tool: 3, profile: mill({ safeZ: 50, automaticToolLength: true }) };
    expect(stepsOf(accepted(text, 5, start))).toBe('0,0,50 spindle 6,0,50 6,1,50 6,1,32 7,1,32 spindle');
    expect(accepted(text, 7, start).approach.workTarget).toEqual([6, 1, 2, 0]);
    expect(warningsOf(accepted(text.replace('Y1', 'G1 Y1 F100'), 5, start))).toEqual([
      expect.stringMatching(/^5: .*up there/),
    ]);
  });

  test('a job that opens with a tool change goes straight to the change position', () => {
    const profile = mill({ safeZ: 30, toolChangePosition: { x: 90, y: 0, z: 50 } });
    expect(stepsOf(accepted(text, 5, { profile }))).toMatch(/^0,0,50 90,0,50 toolChange 5,0,50 spindle/);
  });

  test('later ones count from 0, and their results leave the approach as it was', () => {
    const text = 'G21 T1 M6\nG38.3 Z-5 F50\nG0 X0 Y0 Z5\nG1 X5\nG38.2 Z-5\nG91 G1 Z20\nT2 M6\nG90 G1 Z0';
    const load = (results) =>
      new PlanningDesk(PROFILE).answer({ type: 'load', text, start: startAt(4, { tool: 1, ...results }) }).outline;
    const probeResults = [{ isTripped: true, position: [5, 0, 1, 0], restPosition: [5, 0, 1, 0] }];
    const outlines = [load({}), load({ probeResults }), load({ probeResults, toolChangeResults: [result] })];
    expect(
      outlines.map(({ stages }) => stages.map(({ event, endMove }) => (event ? event.kind + event.index : endMove))),
    ).toEqual([[4, 'probe0', 5, 'probed0'], [6, 'toolChange0', 7], [8]]);
    for (const { approach } of outlines) expect(approach).toEqual(outlines[0].approach);
  });
});
