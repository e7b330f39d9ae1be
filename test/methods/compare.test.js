import { describe, expect, it } from 'vitest';
import { compareMethod } from '../../core/methods/compare/compare.ts';
import { Meter } from '../../core/methods/compare/meter.ts';
import { tableOf } from '../../core/methods/compare/table.ts';
import { TraceRecorder } from '../../core/methods/compare/traces.ts';
import { cycleTimeIf, stretchOf } from '../../core/methods/compare/variants.ts';
import { mill, MIXED_PROGRAM, planned, programOf } from '../support/machines.js';
import { peakShares } from '../support/measure.js';

const profile = mill();
const compared = (text, method) =>
  compareMethod(programOf(text, profile), profile, { method }, { now: () => 0, withTraces: true });

describe('the meter', () => {
  it('finds the chord error and the short steps of a polygon inside a circle', () => {
    const meter = new Meter(programOf('G3 J10 F6000', profile).moves, profile, false);
    const angle = (2 * Math.PI) / 100;
    const poses = Array.from({ length: 100 }, (_, i) => (i + 1) * angle).map((a) => [
      10 * Math.sin(a),
      10 - 10 * Math.cos(a),
      0,
      0,
    ]);
    meter.add({ poses, steps: poses.map(() => 10 * angle), firstMove: 0, lastMove: 0 });
    const { cycleTime, pathError, pathErrorLine, feedFluctuation, joints } = meter.finish();
    expect([cycleTime, pathErrorLine]).toEqual([0.1, 1]);
    expect(pathError).toBeCloseTo(10 * (1 - Math.cos(angle / 2)), 4);
    expect(feedFluctuation).toBeCloseTo(1 - Math.sin(angle / 2) / (angle / 2), 9);
    // The dead stop at the end counts.
    expect(joints[0].acceleration).toBeCloseTo((10 * Math.sin(angle)) / 1e-6 / 1000, 6);
  });

  it("measures our own planner's setpoints as they are commanded", () => {
    const text = MIXED_PROGRAM.replace('G1 Y15', 'G4 P0.05\nG1 Y15');
    const { cycleTime, setpoints } = planned(text);
    const figures = compared(text, 'optimal');
    expect([figures.cycleTime, figures.slowedCycleTime]).toEqual(Array(2).fill(expect.closeTo(cycleTime, 9)));
    expect(Math.max(...figures.joints.map((use) => use.jerk))).toBeCloseTo(peakShares(setpoints, profile).maxJerk, 4);
    expect(figures.pathError).toBeGreaterThan(0.005);
    expect(figures.pathError).toBeLessThanOrEqual(0.01);
    expect(
      Object.values(figures.traces)
        .filter(ArrayBuffer.isView)
        .every((trace) => trace.every(Number.isFinite)),
    ).toBe(true);
  });

  it('shows a trapezoid breaking the jerk limit, and what slowing that costs', () => {
    const { cycleTime, slowedCycleTime, slowedBy, joints, traces } = compared('G1 X100 F6000', 'hu');
    expect(cycleTime).toBeCloseTo(1.1, 9);
    expect(joints[0].jerk).toBeGreaterThan(15);
    expect(slowedBy).toBe('X jerk');
    expect(slowedCycleTime / cycleTime).toBeCloseTo(Math.cbrt(joints[0].jerk), 1);
    expect([traces.feed[550], traces.feedLimit[550], traces.x[549]]).toEqual(
      [100, 100, 50].map((v) => expect.closeTo(v, 3)),
    );
  });
});

it('keeps the peaks of traces that it has to thin', () => {
  const recorder = new TraceRecorder(1);
  for (let i = 0; i < 100_000; i++)
    recorder.add([i, 0, 0, 0, 0, 1, 5, i === 777 ? 2 : 9, 0, 0, 0, 0, i === 33_333 ? -7 : 1]);
  const { periodsPerRow, time, feedLimit, joints } = recorder.finish();
  expect([periodsPerRow, time.length, time[10]]).toEqual([4, 25_000, 40]);
  expect([Math.min(...feedLimit), Math.min(...joints[0].jerk)]).toEqual([2, -7]);
});

it('gives a reason in place of figures, in the table too', () => {
  const rows = ['du', 'koren'].map((method) => compared(MIXED_PROGRAM, method));
  expect(rows[1]).toEqual({ method: 'koren', line: 7, reason: expect.stringMatching(/helix/) });
  const table = tableOf(rows, profile);
  expect(new Set(table.map((cells) => cells.length)).size).toBe(1);
  expect(table[2].at(-1)).toMatch(/^line 7: /);
});

it('takes a stretch of lines, with the waits inside it', () => {
  const program = programOf('G1 X5 F600\nG4 P1\nG1 X9\nG4 P2\nG1 Y3\nG4 P4\nG1 Y7\n', profile);
  const stretch = stretchOf(program, { first: 2, last: 6 });
  expect([stretch.start, [...stretch.moves.lines]]).toEqual([
    [5, 0, 0, 0],
    [3, 5],
  ]);
  expect(stretch.events).toMatchObject([{ seconds: 2, afterMoves: 1 }]);
  expect(stretchOf(program, { first: 6, last: 6 })).toBeUndefined();
});

it.each([
  ['tolerance', MIXED_PROGRAM, mill({ pathTolerance: 0.02 })],
  ['feed', MIXED_PROGRAM.replace(/F(\d+)/g, (_, feed) => `F${2 * feed}`), profile],
  ['acceleration', MIXED_PROGRAM, mill({}, { maxAcceleration: 2000 })],
  ['jerk', MIXED_PROGRAM, mill({}, { maxJerk: 60_000 })],
])('answers what twice the %s would give', (name, text, machine) => {
  const seconds = cycleTimeIf(programOf(MIXED_PROGRAM, profile), profile, { [name]: 2 });
  expect(seconds).toBeCloseTo(planned(text, machine).cycleTime, 6);
  expect(seconds).toBeLessThan(planned(MIXED_PROGRAM).cycleTime);
});
