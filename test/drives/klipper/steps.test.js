import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MoveQueue } from '../../../core/drives/klipper/move-queue.ts';
import { StepEncoder } from '../../../core/drives/klipper/step-encoder.ts';
import { StepGenerator } from '../../../core/drives/klipper/step-generator.ts';
import { makeSpan, positionIn } from '../../../core/planner/trajectory.ts';

const spanOf = (seconds, p, v, a, j) =>
  makeSpan(seconds, { position: [p, 0, 0, 0], velocity: [v, 0, 0, 0], acceleration: [a, 0, 0, 0] }, [j, 0, 0, 0]);

function stepsOf(span, stepsPerMm, pieces = 1) {
  const steps = [];
  const generator = new StepGenerator(0, stepsPerMm, { add: (time, direction) => steps.push({ time, direction }) });
  generator.step = Math.round(span[1] * stepsPerMm);
  for (let i = 0; i < pieces; i++) generator.run(span, 0, 0, (span[0] * i) / pieces, (span[0] * (i + 1)) / pieces);
  return steps;
}

/** What a board would make of the encoded steps, flushed every 20 ms. */
function replayed(steps, frequency) {
  const [moves, made] = [[], []];
  const encoder = new StepEncoder({ frequency, ticksAt: (time) => (time + 5) * frequency }, (move) => moves.push(move));
  steps.forEach(({ time, direction }, i) => {
    if (Math.floor(time / 0.02) > Math.floor(steps[i - 1]?.time / 0.02)) encoder.flush();
    encoder.add(time, direction);
  });
  encoder.flush();
  let [ticks, way] = [NaN, NaN];
  for (const { resetTo, direction, interval, count, add } of moves) {
    [ticks, way] = [resetTo ?? ticks, direction ?? way];
    for (let k = 0; k < count; k++) made.push({ time: (ticks += interval + k * add) / frequency - 5, direction: way });
  }
  return { moves, made };
}

const between = (least, most) => fc.integer({ min: 0, max: 1e6 }).map((n) => least + ((most - least) * n) / 1e6);
const spans = fc
  .tuple(between(0.001, 0.2), between(-500, 500), between(-30, 30), between(-1000, 1000), between(-3e4, 3e4))
  .map((terms) => spanOf(...terms));

describe('step generation', () => {
  test('a steady joint steps at each half step', () => {
    const times = stepsOf(spanOf(1, 0, 2, 0, 0), 2).map(({ time }) => time);
    expect(times).toEqual([0.125, 0.375, 0.625, 0.875].map((time) => expect.closeTo(time, 8)));
  });

  test('both reversals inside one span are followed', () => {
    // t(t − 1)(t − 2) reaches ±0.385, which is 3.85 steps.
    const directions = stepsOf(spanOf(2, 0, 2, -6, 6), 10).map(({ direction }) => direction);
    expect(directions).toEqual([...Array(4).fill(1), ...Array(8).fill(-1), ...Array(4).fill(1)]);
  });

  test('a joint that rests on a half step makes no step', () => {
    expect(stepsOf(spanOf(1, 0.5, 1e-12, -8e-12, 0), 1, 50)).toEqual([]);
  });

  test('the motor is always on the nearest whole step, however the span is cut up', () => {
    fc.assert(
      fc.property(spans, between(5, 400), fc.integer({ min: 1, max: 9 }), (span, stepsPerMm, pieces) => {
        const at = (time) => positionIn(span, 0, time)[0] * stepsPerMm;
        let [step, last, worst] = [Math.round(at(0)), 0, 0];
        for (const { time, direction } of [...stepsOf(span, stepsPerMm, pieces), { time: span[0], direction: 0 }]) {
          worst = Math.max(worst, Math.abs(at((last + time) / 2) - step) - 0.5, last - time);
          if (direction !== 0) worst = Math.max(worst, Math.abs(at(time) - step - direction / 2));
          [step, last] = [step + direction, time];
        }
        expect(worst).toBeLessThan(0.01);
        expect(Math.abs(at(span[0]) - step)).toBeLessThan(0.50001);
      }),
      { seed: 6, numRuns: 150 },
    );
  });
});

describe('step compression', () => {
  test('every step is within 25 µs, in order and in its direction, at any clock rate', () => {
    fc.assert(
      fc.property(spans, between(5, 200), fc.constantFrom(12e6, 16e6, 64e6, 520e6), (span, stepsPerMm, frequency) => {
        const steps = stepsOf(span, stepsPerMm);
        const { moves, made } = replayed(steps, frequency);
        expect(made).toHaveLength(steps.length);
        const isWrong = ({ time, direction }, i) =>
          !(Math.abs(time - steps[i].time) <= 25e-6) || direction !== steps[i].direction || time <= made[i - 1]?.time;
        expect(made.filter(isWrong)).toEqual([]);
        const fits = ({ interval, count, add }) =>
          [interval, count, add].every(Number.isInteger) && count <= 65_535 && Math.abs(add) <= 32_767;
        expect(moves.every(fits)).toBe(true);
      }),
      { seed: 6, numRuns: 150 },
    );
  });

  test('a steady 20,000 steps/s needs little more than a move for each batch', () => {
    expect(replayed(stepsOf(spanOf(1, 0, 100.37, 0, 0), 200), 64e6).moves.length).toBeLessThan(60);
  });

  test('a joint that only touches a half step gets two steps that the board can tell apart', () => {
    const { made } = replayed(
      [1, -1].map((direction) => ({ time: 0.01, direction })),
      16e6,
    );
    expect(made[1].time - made[0].time).toBeGreaterThan(3.9e-6);
  });

  test('the step clock is reset at the start and after a long rest, and only then', () => {
    const { moves } = replayed(
      [0, 0.9, 100].map((time) => ({ time, direction: 1 })),
      64e6,
    );
    expect(moves.map(({ resetTo }) => resetTo !== undefined)).toEqual([true, false, true]);
  });
});

test('the move queue sends the earliest first, and no more than the board has room for', () => {
  const [queue, sent] = [new MoveQueue(), []];
  queue.capacity = 2;
  for (const due of [3, 1, 4, 2]) queue.add({ due, isStep: true, send: () => sent.push(due) });
  queue.send(0);
  queue.send(1);
  expect([sent, queue.nextDue]).toEqual([[1, 2], 3]);
  queue.send(1.5);
  expect(sent).toEqual([1, 2, 3]);
});
