import { describe, expect, test } from 'vitest';
import { PlanningDesk } from '../../core/control/planning.ts';
import { MAX_FRAME_CHANGES } from '../../core/gcode/limits.ts';
import { frameAfter } from '../../core/gcode/offsets/frame-log.ts';
import { haveSameSettings, ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { mill } from '../support/machines.js';
import { accepted, endsOf, eventsOf, expectFault, pathOf, START, TOOLS, warningsOf } from './helpers.js';

const resultOf = (index, position, more) => ({ index, position, offsets: ZERO_OFFSETS, ...TOOLS, ...more });
const lowered = (z) => ({ ...ZERO_OFFSETS, G54: [0, 0, z, 0] });
const measured = (number, length) => [{ number, offset: [0, 0, length], diameter: 0, comment: '' }];
const heightsOf = (text, start) => endsOf(text, start).map(([, , z]) => z);

describe("a tool change's result", () => {
  const text = 'G21 T1 M6 / G43 H2 G0 Z0 / T2 M6 / G0 Z1';

  test('gives the position, the offsets and the length from there on, and changes nothing before', () => {
    const toolChangeResults = [resultOf(1, [7, 8, 9, 0], { offsets: lowered(-5), tools: measured(2, 25) })];
    expect(pathOf(text, TOOLS)).toBe('0,0,20 0,0,21');
    expect(pathOf(text, { ...TOOLS, toolChangeResults })).toBe('0,0,20 7,8,9 7,8,21');
    expect(eventsOf(text, { ...TOOLS, toolChangeResults })).toEqual([
      ...eventsOf(text, TOOLS),
      { kind: 'toolChanged', index: 1, line: 3, afterMoves: 2 },
    ]);
  });

  test('gives the rotations', () => {
    const toolChangeResults = [resultOf(0, [0, 0, 0, 0], { rotations: { G54: 90 } })];
    expect(endsOf('T1 M6 / G0 X1 Y0', { toolChangeResults }).at(-1)).toEqual([0, 1, 0]);
  });

  test('does not make the tools that are still to be measured a fault', () => {
    const toolChangeResults = [resultOf(0, [0, 0, 0, 0], { tools: measured(1, 25) })];
    expect(heightsOf('T1 M6 / G43 G0 Z0 / T2 M6 / G43 Z0', { toolChangeResults })).toEqual([0, 25, 0]);
  });

  test('starts the outline, unless a later probe has a result', () => {
    const text = 'G21 G38.2 Z-5 F100\nG0 Z5\nT1 M6\nG0 Z6\nG38.2 Z-5\nG0 Z7';
    const probe = { isTripped: true, position: [0, 0, -1, 0], restPosition: [0, 0, -1, 0] };
    const outlineOf = (probeResults) => {
      const start = { ...START, probeResults, toolChangeResults: [resultOf(0, [0, 0, 9, 0])] };
      const { startMoves, startDistance, stages } = new PlanningDesk(mill()).answer({
        type: 'load',
        text,
        start,
      }).outline;
      return [startMoves, startDistance, stages.map((stage) => stage.event?.kind ?? stage.endMove)];
    };
    expect(outlineOf([probe])).toEqual([3, 11, [4, 'probe', 5, 'probed']]);
    expect(outlineOf([probe, probe])).toEqual([5, 21, [6]]);
  });
});

describe('with a change position', () => {
  const machine = { toolChangePosition: { x: 100, y: 50, z: 40 } };

  test('M6 stops the spindle, rises, crosses, waits and crosses back', () => {
    const text = 'G21 M3 S100 G0 X1 Y2 Z3 / T1 M6 / G0 Z5';
    expect(pathOf(text, { machine })).toBe('1,2,3 1,2,40 100,50,40 1,2,40 1,2,5');
    expect(eventsOf(text, { machine }).map(({ kind, afterMoves }) => `${kind} ${afterMoves}`)).toEqual([
      'spindle 0',
      'spindle 1',
      'toolChange 3',
    ]);
  });

  test('it never crosses lower than it stands', () => {
    expect(pathOf('G0 Z60 / T1 M6', { machine })).toBe('0,0,60 100,50,60 0,0,60');
  });

  test('it rises from beside the wall after G40', () => {
    expect(pathOf('G41.1 D2 G0 X10 / X20 / G40 / T1 M6', { machine })).toMatch(/ 20,1,0 20,1,40 100,50,40 20,0,40$/);
  });

  test('it rises again from wherever the operator left the tool', () => {
    const toolChangeResults = [resultOf(0, [30, 30, -2, 0])];
    expect(pathOf('G0 X1 / T1 M6', { machine, toolChangeResults })).toBe(
      '1,0,0 1,0,40 100,50,40 30,30,-2 30,30,40 1,0,40',
    );
  });

  test.each([
    ['G1 X5', /^3: .*cuts from up there/],
    ['G1 Z-1', /^3: .*cuts from up there/],
    ['G0 X5 / G1 X9', /^4: .*cuts from up there/],
    ['G91 G0 Z-1', /^3: .*counts Z from up there/],
    ['G91 G81 X1 Z-1 R-1', /^3: .*counts Z from up there/],
    ['G0 X5 / G1 Z-1 / X9', /^$/],
    ['G0 Z5 / G91 G1 Z-1', /^$/],
    ['G81 X1 Z-1 R1', /^$/],
    ['G91 G28 Z0 / G0 Z-1', /^$/],
  ])('"%s" after the change warns as %s', (lines, warning) => {
    expect(warningsOf(accepted(`G21 F100 T1 M6 / M3 S100 / ${lines}`, { machine })).join()).toMatch(warning);
  });
});

describe('tool length', () => {
  const automatic = { ...TOOLS, tool: 1, machine: { automaticToolLength: true } };

  test('follows the spindle by itself where the profile says so', () => {
    const text = 'G0 Z0 / T2 M6 / Z0 / M61 Q3 / Z0 / G10 L1 P3 Z33 / Z0 / G43 H1 Z0 / G49 Z0 / G43 H1 / T2 M6 / Z0';
    expect(heightsOf(text, automatic)).toEqual([10, 20, 30, 33, 10, 33, 20]);
  });

  test('is otherwise needed for a cut, if the work zero was set with a tool that has one', () => {
    const start = { ...TOOLS, tool: 1 };
    expectFault('G0 Z5 / G1 Z0 F100 / X1', 2, 'add G43 H1 before it, or set automaticToolLength', start);
    expectFault('G43 G1 Z0 F100 / G49 / T2 M6 / G81 X1 Z-1 R1', 4, 'tool 2, 20 mm', start);
    expect(heightsOf('G38.3 Z-1 F100 / G53 G1 Z0 / G43 Z1', start)).toEqual([-1, 0, 11]);
    expect(heightsOf('T1 M6 / G1 Z0 F100', TOOLS)).toEqual([0]);
    const toolChangeResults = [resultOf(0, [0, 0, 0, 0], { offsets: lowered(-10) })];
    expectFault('T1 M6 / G1 Z0 F100', 2, 'no G43', { ...TOOLS, toolChangeResults });
  });

  test('is needed too once the job measures the tool', () => {
    const text = 'T1 M6 / G1 Z0 F100';
    expectFault(text, 2, 'length of tool 1;', { machine: { toolSetter: { atEveryChange: true } } });
    expectFault(text, 2, '25 mm', { toolChangeResults: [resultOf(0, [0, 0, 0, 0], { tools: measured(1, 25) })] });
  });
});

test('a cut with the spindle off warns again after a tool change has stopped it', () => {
  const warnings = warningsOf(accepted('G21 G1 X1 F100 / M3 S100 X2 / T1 M6 / X3 / X4'));
  expect(warnings).toEqual([expect.stringMatching(/^1: .*spindle off/), expect.stringMatching(/^4: .*spindle off/)]);
});

describe('frames', () => {
  test('hold each change of program zero, once', () => {
    const { frames } = accepted('G0 X1 / G54 G92 X0 / G43 H1 / X1 / G54 X2 / G68 X0 Y0 R90 / X1 Y1', TOOLS);
    expect(frames).toEqual([
      { afterMoves: 0, zero: [0, 0, 0, 0], degrees: 0 },
      { afterMoves: 1, zero: [1, 0, 10, 0], degrees: 0 },
      { afterMoves: 3, zero: [1, 0, 10, 0], degrees: 90 },
    ]);
    expect([0, 1, 2, 3, 4].map((moves) => frameAfter(frames, moves).afterMoves)).toEqual([0, 1, 1, 3, 3]);
  });

  test('are bounded, with a warning', () => {
    const program = accepted(`G21 / o1 repeat [${2 * MAX_FRAME_CHANGES}] / G0 X1 / G92 X0 / o1 endrepeat`);
    expect(program.frames).toHaveLength(MAX_FRAME_CHANGES);
    expect(warningsOf(program)).toEqual([expect.stringMatching(/^3: .*go by the machine position/)]);
  });
});

test.each([
  ['toolChangeResults', [resultOf(0, [0, 0, 0, 0])], [resultOf(0, [0, 0, 1, 0])]],
  ['heightMap', { heights: [0, 1] }, { heights: [0, 2] }],
  ['restart', { line: 3, origin: [0, 0, 0, 0] }, { line: 3, origin: [1, 0, 0, 0] }],
  ['manual', { modes: 'G90' }, { modes: 'G91' }],
  ['tools', [], TOOLS.tools],
])('starts are compared by their %s', (field, one, other) => {
  const isSame = (value) => haveSameSettings({ ...START, [field]: one }, { ...START, [field]: value });
  expect([structuredClone(one), other, undefined].map(isSame)).toEqual([true, false, false]);
});
