import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { scheduleProgram } from '../../core/control/job/schedule.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { curveLength, flatten } from '../../core/geometry/flatten.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { faultsOf, warningsOf } from '../gcode/helpers.js';
import { mill, START } from '../support/machines.js';

const PROFILE = mill({ safeZ: 30 });
const GRID = { from: [0, 0], to: [40, 40], level: -10 };
/** 1 mm above its level at X0, and rising by 0.01 for each mm of X. */
const SLOPE = { ...GRID, columns: 2, rows: 2, heights: [-9, -8.6, -9, -8.6] };
const bumpy = (heights) => ({ ...GRID, columns: 3, rows: 3, heights: heights.map((height) => height - 10) });
const BUMPY = bumpy([0, 0.3, -0.2, 0.1, 0.9, 0, -0.4, 0.2, 0.5]);

const read = (text, heightMap, { profile = PROFILE, ...start } = {}) =>
  prepareProgram(`G21 M3 S100 F600 ${text.replaceAll(' / ', '\n')}`, { ...START, heightMap, ...start }, profile);

function accepted(...args) {
  const program = read(...args);
  expect(faultsOf(program)).toEqual([]);
  return program;
}

const pathOf = (...args) =>
  [...accepted(...args).moves].map(({ curve }) => curve.to.map((mm) => Number(mm.toFixed(4)) + 0)).join(' ');

/** Of a 3 by 3 map, as a sum of tents. */
function raiseAt({ heights, level }, [x, y]) {
  const tent = (mm, point) => Math.max(0, 1 - Math.abs(mm / 20 - point));
  return heights.reduce((sum, height, i) => sum + (height - level) * tent(x, i % 3) * tent(y, Math.floor(i / 3)), 0);
}

/** Points at most 0.2 mm apart along the cuts from the second line on. */
function pointsOf({ moves }) {
  return [...moves]
    .filter(({ line }) => line > 1)
    .flatMap(({ curve }) =>
      flatten(curve, 1e-4).flatMap((to, i, all) => {
        const from = all[i - 1] ?? curve.from;
        const count = Math.ceil(curveLength({ kind: 'line', from, to }) / 0.2);
        return Array.from({ length: count }, (_, step) =>
          from.map((mm, axis) => mm + ((step + 1) / count) * (to[axis] - mm)),
        );
      }),
    );
}

describe('cuts', () => {
  const SPLINE = 'G6.2 P3 K0 X5 Y20 / K0 X10 Y40 R2 / K0 X35 Y8 / K1 / K1 / K1';

  test.each(['G1 X38 Y3 / X0 Y40 / X40 Y0', 'G2 I15', 'G3 X35 I15.005', SPLINE])(
    '"%s" stay within half the tolerance',
    (cuts) => {
      const holds = (heights) => {
        const map = bumpy(heights.map((steps) => steps / 100));
        const points = pointsOf(accepted(`G0 X5 Y20 Z-1 / ${cuts}`, map));
        expect(points.length).toBeGreaterThan(100);
        const errors = points.map((point) => Math.abs(point[2] + 1 - raiseAt(map, point)));
        expect(Math.max(...errors)).toBeLessThan(0.00502);
      };
      const heights = fc.array(fc.integer({ min: -200, max: 200 }), { minLength: 9, maxLength: 9 });
      fc.assert(fc.property(heights, holds), { seed: 6, numRuns: 15 });
    },
  );

  test('stay round, flat or upright', () => {
    const errors = (text, radiusOf) => pointsOf(accepted(text, BUMPY)).map((point) => Math.abs(radiusOf(point) - 15));
    expect(Math.max(...errors('G0 X5 Y20 Z0 / G2 I15', ([x, y]) => Math.hypot(x - 20, y - 20)))).toBeLessThan(2e-4);
    const upright = (point) => Math.hypot(point[0] - 20, point[2] - raiseAt(BUMPY, point));
    expect(Math.max(...errors('G0 X5 Y9 Z0 / G18 G2 I15', upright))).toBeLessThan(0.0051);
  });

  test('are divided no more than the surface needs', () => {
    const countOf = (text, map) => accepted(text, map).moves.lines.filter((line) => line === 2).length;
    const plane = { ...GRID, columns: 9, rows: 9, heights: Array.from({ length: 81 }, (_, i) => i / 100) };
    expect(countOf('G0 Z0 / G1 X40 Y31', plane)).toBe(1);
    expect(countOf('G0 Z0 / G1 X40', BUMPY)).toBe(2);
    // The diagonal sags by 0.25 mm, and a chord's error falls with its square: 8 pieces are the fewest.
    expect(countOf('G0 Z0 / G1 X40 Y40', { ...SLOPE, heights: [0, 0, 0, 1] })).toBeOneOf([8, 9, 10]);
  });

  test.each(['G61', 'G61.1'])('under %s do not stop where they are divided', (mode) => {
    const secondsOf = (map) =>
      [...scheduleProgram(accepted(`${mode} G0 Z0 / G1 X40 Y30 / X0`, map), PROFILE)].at(-1).end;
    expect(secondsOf(BUMPY) - secondsOf(undefined)).toBeLessThan(0.06);
    const { moves } = accepted(`${mode} G0 Z0 / G1 X40 Y30`, BUMPY);
    expect(moves.get(moves.length - 1).pathMode).toBe(mode === 'G61' ? 'exactPath' : 'exactStop');
  });

  test('keep their time under G93', () => {
    const cuts = [...accepted('G0 Z0 / G93 G1 X40 Y40 F6', BUMPY).moves].slice(1);
    expect(cuts.reduce((seconds, { curve, feed }) => seconds + curveLength(curve) / feed, 0)).toBeCloseTo(10, 9);
  });

  test('keep their events and traits', () => {
    const { moves, events, frames } = accepted('G0 Z0 / G1 X40 / M8 M49 G92 X0 / Y40', BUMPY);
    expect([events[1], frames[1]]).toMatchObject([{ kind: 'coolant', afterMoves: 3 }, { afterMoves: 3 }]);
    expect([...moves].map((_, index) => moves.traitsAt(index).lock)).toEqual([
      'none',
      'none',
      'none',
      'overrides',
      'overrides',
    ]);
  });

  test.each([
    [40, [], []],
    [43, [], [expect.stringMatching(/^3: .*3 mm outside/)]],
    [50, [expect.stringMatching(/^3: .*10 mm outside/)], []],
  ])('to X%d are judged by how far they leave the map', (x, faults, warnings) => {
    const program = read(`G0 X-90 Z0 / X0 / G1 X${x}`, SLOPE);
    expect([faultsOf(program), warningsOf(program)]).toEqual([faults, warnings]);
  });

  test('are refused where A turns, or the map is damaged', () => {
    const profile = readProfile(PRESETS.get('simulated-4-axis-mill'));
    expect(faultsOf(read('G0 A0 / G1 A5', SLOPE, { profile }))).toEqual([expect.stringMatching(/^2: A turns/)]);
    expect(faultsOf(read('G0 Z0', { ...SLOPE, rows: 3 }))).toEqual([expect.stringContaining('damaged')]);
  });
});

describe('other moves', () => {
  test.each([
    ['the start keeps its height until a Z is given', 'G0 X10 / Z0 / X20', '10,0,0 10,0,1.1 20,0,1.2'],
    ['G53 goes to its own Z, and stays there', 'G0 Z0 / G53 Z200 / X20 / Z5', '0,0,1 0,0,200 20,0,200 20,0,6.2'],
    ['G53 without Z keeps the height', 'G0 Z0 / G53 X20 / G1 X30', '0,0,1 20,0,1 20,0,1.2 30,0,1.3'],
    ['G28 goes by a raised point', 'G0 X10 Z0 / G28 Z5', '10,0,1.1 10,0,6.1 10,0,0'],
    ['a rapid is not lifted out of the travel', 'G0 Z200', '0,0,200'],
    ['G91 follows the surface from the start', 'G91 G1 Z-1 / X10', '0,0,-1 10,0,-0.9'],
    ['a tap is shifted', 'G0 X10 Z5 / G84 Z-2 R1', '10,0,6.1 10,0,2.1 10,0,-0.9 10,0,2.1'],
    ['a sideways hole stays level', 'G0 X30 Z0 / G19 G81 X10 R30', '30,0,1.3 10,0,1.3 30,0,1.3'],
  ])('%s', (_, text, path) => expect(pathOf(text, SLOPE)).toBe(path));

  test('a rapid keeps its clearance over a hump', () => {
    expect(pathOf('G0 Y20 Z0.5 / X40', BUMPY)).toMatch(/0,20,0.6 20,20,1.4 40,20,0.5$/);
  });

  test('a tool change is made at its own place, and may move the level', () => {
    const profile = mill({ toolChangePosition: { x: 90, y: 0, z: 50 } });
    const text = 'G0 Z0 / T1 M6 / G0 Z0';
    expect(pathOf(text, SLOPE, { profile })).toBe('0,0,1 0,0,50 90,0,50 0,0,50 0,0,1');
    const toolChangeResults = [{ index: 0, position: [5, 0, 9, 0], offsets: ZERO_OFFSETS, heightMapLevel: -9.5 }];
    expect(pathOf(text, SLOPE, { profile, toolChangeResults })).toBe(
      '0,0,1 0,0,50 90,0,50 5,0,9 5,0,50 0,0,50 0,0,0.5',
    );
  });

  test('a probe is shifted, and its result is where the tool really is', () => {
    const text = 'G0 Z5 / G1 X40 / M5 G38.2 Z-5 / G91 G0 Z2 / G90 Z5';
    const probeResults = [{ isTripped: true, position: [40, 0, 1, 0], restPosition: [40, 0, 1, 0] }];
    const [before, after] = [accepted(text, BUMPY), accepted(text, BUMPY, { probeResults })];
    expect(before.events[2]).toMatchObject({ afterMoves: 3, target: [40, 0, expect.closeTo(-5.2, 9), 0] });
    expect([before.known, before.independent]).toEqual(Array(2).fill({ moves: 4, events: 4 }));
    expect(after.events).toEqual(before.events);
    expect(pathOf(text, BUMPY, { probeResults })).toBe('0,0,5 20,0,5.3 40,0,4.8 40,0,1 40,0,3 40,0,4.8');
  });

  test('a Z zero that the program probes for gets a warning', () => {
    expect(warningsOf(accepted('G90 / M5 G38.2 Z-5 / G10 L20 P1 Z0', SLOPE))).toEqual([
      expect.stringMatching(/^3: .*same place/),
    ]);
  });

  test('an approach leads to the raised path, whatever the skipped cuts did', () => {
    const restart = { line: 4, origin: [0, 0, 0, 0] };
    expect(pathOf('G0 X-50 Y0 Z0 / G1 X-20 / X10 / X20', SLOPE, { restart })).toMatch(
      /10,0,30 10,0,6.2 10,0,1.1 20,0,1.2$/,
    );
  });

  test('manual text does not follow the map', () => {
    const manual = { modes: '', spindle: { direction: 'off', rpm: 0 }, coolant: {}, digital: 0 };
    expect(pathOf('G0 Z0', SLOPE, { manual })).toBe('0,0,0');
  });
});
