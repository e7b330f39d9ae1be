import { describe, expect, test } from 'vitest';
import { FRESH_WORK_STATE, startStateOf } from '../../core/control/work-state.ts';
import { lookUp } from '../../core/geometry/polyline.ts';
import { writeCsv } from '../../core/jobs/csv.ts';
import { traceRowsOf } from '../../renderer/lab/export/trace-rows.ts';
import { byTimeOnMachine, formatFigure, formatUse, isOverLimit, obstacleTo } from '../../renderer/lab/figures.ts';
import { distancesAlong } from '../../renderer/lab/plots/alignment.ts';
import { nearestRow, projectionOf } from '../../renderer/lab/plots/flat-path.ts';
import { pointsIn, rowAt, valueSpanOf } from '../../renderer/lab/plots/series.ts';
import { createViewport } from '../../renderer/lab/plots/viewport.ts';
import { squareAround } from '../../renderer/lab/pulses/quarter.ts';
import { stepsOf } from '../../renderer/lab/pulses/steps.ts';
import { changeSince } from '../../renderer/lab/work/basis.ts';
import { Batch, workerCountFor } from '../../renderer/lab/work/batch.ts';
import { answer, programOf } from '../../renderer/lab/work/tasks.ts';
import { preset } from '../support/presets.js';

const profile = preset('mill');
const start = startStateOf({ ...FRESH_WORK_STATE, blockDelete: false }, [0, 0, 0, 0], profile);
const subject = { start, profile, lines: undefined };

describe('a batch', () => {
  function begin(workerCount) {
    const seen = { workers: [], answers: [], ends: [], share: 0 };
    const batch = new Batch({}, ['a', 'b', 'c'], {
      startWorker() {
        const worker = { postMessage: ({ task }) => (worker.task = task), terminate: () => (worker.isEnded = true) };
        worker.reply = (data) => worker.onmessage({ data });
        seen.workers.push(worker);
        return worker;
      },
      onAnswer: (task, result) => seen.answers.push(`${task}${result}`),
      onProgress: (share) => (seen.share = share),
      onEnd: (failure) => seen.ends.push(failure),
    });
    batch.run(workerCount);
    return { batch, seen, workers: seen.workers };
  }

  test('leaves a core free', () => expect([1, 2, 4, 32].map(workerCountFor)).toEqual([1, 1, 3, 4]));

  test('hands each task out once, and leaves no worker behind', () => {
    const { seen, workers } = begin(2);
    workers[0].reply({ share: 0.5 });
    workers[1].reply({ answer: 1 });
    expect(seen.share).toBeCloseTo(0.5);
    workers[1].reply({ answer: 2 });
    expect(seen.ends).toEqual([]);
    workers[0].reply({ answer: 3 });
    expect(seen).toMatchObject({ answers: ['b1', 'c2', 'a3'], ends: [undefined] });
    expect(workers.map(({ isEnded }) => isEnded)).toEqual([true, true]);
  });

  test('once halted hears nothing more, and then starts afresh what was in hand', () => {
    const { batch, seen, workers } = begin(1);
    workers[0].reply({ answer: 1 });
    batch.halt();
    workers[0].reply({ answer: 2 });
    expect([workers[0].isEnded, seen.answers]).toEqual([true, ['a1']]);
    batch.run(1);
    expect(workers[1].task).toBe('b');
  });

  test('ends every worker, and says why, when one fails', () => {
    const { seen, workers } = begin(2);
    workers[0].onerror({});
    workers[1].onerror({});
    expect(seen.ends).toEqual(['The computing failed: its code did not load.']);
    expect(workers.map(({ isEnded }) => isEnded)).toEqual([true, true]);
  });
});

describe('a task', () => {
  test.each([
    ['G1 X900 F600', undefined, /fault on line 1: /],
    ['M5', undefined, /has no move/],
    ['G0 X1\nM5\nM9', { first: 2, last: 3 }, /no move on lines 2 to 3/],
  ])('is refused on %j', (text, lines, message) => {
    expect(() => programOf(text, { ...subject, lines })).toThrow(message);
  });

  test('takes only its lines, and its traces make a file without an escaped number', () => {
    const program = programOf('G1 X50 F600\nX49 Y-1', { ...subject, lines: { first: 2, last: 2 } });
    const { traces, cycleTime } = answer({ method: 'du' }, program, profile, () => {});
    const rows = traceRowsOf(traces, ['X', 'Y', 'Z']);
    const last = Object.fromEntries(rows[0].map((heading, i) => [heading, rows.at(-1)[i]]));
    expect(last).toMatchObject({ Line: 2, 'Machine X (mm)': 49, 'Machine Y (mm)': -1, 'Distance (mm)': 1.414214 });
    expect(last['Time (s)']).toBeCloseTo(cycleTime);
    expect(writeCsv(rows, '.')).not.toContain("'");
  });
});

test('a result says what has changed since', () => {
  const then = { ...subject, programId: 1 };
  expect(changeSince(then, structuredClone(then))).toBeUndefined();
  expect(changeSince(then, undefined)).toMatch(/closed/);
  const since = (change) => changeSince(then, { ...then, ...change });
  expect(since({ start: { ...start, position: [1, 0, 0, 0] } })).toMatch(/^The start \(.*\) has changed/);
  expect(since({ start: { ...start, method: { method: 'du' } } })).toBe("The job's method has changed since.");
  expect(since({ programId: 2, profile: { ...profile, period: 0.002 }, lines: { first: 1, last: 2 } })).toBe(
    'The program, the machine profile and the choice of lines have changed since.',
  );
});

describe('figures', () => {
  test('what is marked as over the limit never reads 100', () => {
    const shares = [0.5, 1.0000001, 1.002, 2.37, 9.996, 210, 15_000];
    expect(shares.map(formatUse)).toEqual(['50', '100', '100.2', '237', '1k', '21k', '1.5M']);
    expect(shares.filter((share) => !isOverLimit(share))).toEqual([0.5, 1.0000001]);
  });

  test('have three digits and no exponent', () => {
    const figures = [0, -1e-9, 0.01234, -12.34, 123456.7].map((value) => formatFigure(value));
    expect(figures).toEqual(['0', '0', '0.0123', '-12.3', '123457']);
  });

  test('the fastest on the machine comes first, and the others say why they cannot run', () => {
    const rows = [
      { method: 'koren', reason: 'koren cannot plan this: a helix', line: 3 },
      { method: 'hu', cycleTime: 1, refusal: { message: 'too far; choose another method' } },
      { method: 'du', cycleTime: 2, slowedCycleTime: 9 },
      { method: 'optimal', cycleTime: 3, slowedCycleTime: 3 },
    ].sort(byTimeOnMachine);
    expect(rows.map((row) => obstacleTo(row) ?? row.method)).toEqual([
      'optimal',
      'du',
      'The machine would refuse it: too far.',
      'It does not apply (line 3): a helix.',
    ]);
  });
});

describe('plots', () => {
  const places = Float32Array.from({ length: 10_000 }, (_, row) => row);
  const values = places.map((row) => ({ 4321: 7, 4322: -5 })[row] ?? Math.sin(row));

  test('thinning keeps every peak, and zooming brings back every point', () => {
    const whole = pointsIn({ places, values }, { min: 0, max: 9999 }, 100, 2);
    expect(whole.length).toBeLessThan(210);
    expect(whole.filter(({ y }) => Math.abs(y) > 2)).toEqual([
      { x: 4321, y: 14 },
      { x: 4322, y: -10 },
    ]);
    expect(pointsIn({ places, values }, { min: 10.5, max: 13.5 }, 100, 1).map(({ x }) => x)).toEqual([
      10, 11, 12, 13, 14,
    ]);
    expect([-1, 2.4, 2.6, 1e6].map((place) => rowAt(places, place))).toEqual([0, 2, 3, 9999]);
  });

  test('the vertical axis holds zero and every point, and does not magnify rounding', () => {
    expect(valueSpanOf([{ y: 50 }, { y: 100 }])).toEqual({ min: 0, max: 106 });
    expect(valueSpanOf([{ y: -100 }])).toEqual({ min: -106, max: 6 });
    expect(valueSpanOf([{ y: 1e-12 }]).max).toBeCloseTo(0.005, 6);
  });

  test('a method that rounds corners stays in line with one that stops in them, through reversals too', () => {
    const teeth = Array.from({ length: 20 }, (_, i) => `X${i + 1}\nY1\nZ-1\nZ0\nX${i + 1.5}\nY0`).join('\n');
    const program = programOf(`G1 F3000\n${teeth}\nX40`, subject);
    const [own, du] = ['optimal', 'du'].map((method) => answer({ method }, program, profile, () => {}).traces);
    const gapBy = (places) =>
      Math.max(
        ...places.map((place, row) =>
          Math.hypot(...['x', 'y', 'z'].map((axis) => own[axis][row] - lookUp(du.distance, du[axis], place))),
        ),
      );
    const aligned = distancesAlong(du, own);
    expect(gapBy(own.distance)).toBeGreaterThan(0.3);
    expect(gapBy(aligned)).toBeLessThan(0.05);
    expect(aligned).toEqual(aligned.toSorted());
  });

  test('where A turns, a steady feed lies on its limit curve', () => {
    const rotary = { ...subject, profile: preset('4-axis-mill') };
    const program = programOf('G93 G1 X10 A20 F60', rotary);
    const { feed, feedLimit } = answer({ method: 'optimal' }, program, rotary.profile, () => {}).traces;
    expect([feed[500], feedLimit[500]]).toEqual(Array(2).fill(expect.closeTo(10, 1)));
  });

  test('the view zooms about the cursor, follows it, and stays within the job', () => {
    const viewport = createViewport(() => 100);
    viewport.moveCursor(20);
    viewport.zoom(4);
    expect(viewport.span).toEqual({ min: 15, max: 40 });
    viewport.moveCursor(Infinity);
    expect([viewport.cursor, viewport.span]).toEqual([100, { min: 75, max: 100 }]);
    viewport.zoom(1e30);
    expect(viewport.span.max - viewport.span.min).toBeCloseTo(0.001, 6);
    viewport.zoom(1e-30);
    expect([viewport.isZoomed, viewport.span]).toEqual([false, { min: 0, max: 100 }]);
  });

  test('a touch on the toolpath finds its point, with Y upwards, and a plunge is drawn from the top', () => {
    const size = { width: 128, height: 128 };
    const path = { x: [0, 10, 10], y: [0, 0, 10], z: [0, 0, 0] };
    expect(nearestRow(path, projectionOf(path, 'Top', size), 110, 10)).toBe(2);
    const plunge = { x: [1, 1], y: [2, 2], z: [0, -5] };
    expect(projectionOf(plunge, 'Top', size)(plunge, 1)).toEqual([64, 64]);
  });

  test('a staircase is plotted from 0 to 90 degrees, in a square', () => {
    const errors = stepsOf('stairs', 16);
    expect([errors.places[0], errors.places.at(-1)]).toEqual([0, 90]);
    expect(Math.max(...errors.values.map(Math.abs))).toBe(errors.largestError);
    const { x, y } = squareAround({ min: 0, max: 10 }, 1000);
    expect(x.max - x.min).toBeCloseTo(y.max - y.min);
  });
});
