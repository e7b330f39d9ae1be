import { expect, it } from 'vitest';
import { solveBanded } from '../../core/planner/optimiser/banded.ts';
import { ROW_SIZE, rowOf, Spline, valueIndex } from '../../core/planner/optimiser/spline.ts';
import { System } from '../../core/planner/optimiser/system.ts';
import { seededRandom } from '../support/hostile-paths.js';

const SPANS = 6;
const SPAN = 2;

function randomSpline() {
  const random = seededRandom(3);
  const spline = new Spline(
    Float64Array.from({ length: 3 * (SPANS + 3) }, random),
    Float64Array.from({ length: SPANS }, () => 0.5 + random()),
  );
  spline.update();
  return spline;
}

it('gives every quantity the slopes that differences show', () => {
  const { rows } = randomSpline();
  const slopeFrom = (nudge, index) => {
    const nudged = randomSpline();
    nudge(nudged);
    nudged.update();
    return (nudged.rows[index] - rows[index]) / 1e-7;
  };
  for (let row = rowOf(SPAN, 0); row < rowOf(SPAN + 1, 0); row += ROW_SIZE) {
    const value = valueIndex(row, 1);
    for (let i = 0; i < 5; i++) {
      expect(rows[value + 1 + i]).toBeCloseTo(
        slopeFrom(({ durations }) => (durations[SPAN - 2 + i] *= 1 + 1e-7), value),
        5,
      );
    }
    for (let i = 0; i < 4; i++) {
      expect(rows[row + i]).toBeCloseTo(
        slopeFrom(({ controls }) => (controls[3 * (SPAN + i) + 1] += 1e-7), value),
        5,
      );
    }
  }
});

it('solves a banded system', () => {
  const band = Float64Array.of(2, -1, 2, -1, 2, 0, 0, 0, 0, 0);
  const right = Float64Array.of(0, 0, 4, 0, 0);
  solveBanded(band, right, 3, 2);
  [1, 2, 3].forEach((expected, i) => expect(right[i]).toBeCloseTo(expected, 12));
});

it('takes the same step for springs on single joints as for the same springs on all at once', () => {
  const { rows } = randomSpline();
  const row = rowOf(SPAN, 2);
  const changesWith = (addSprings) => {
    const system = new System(SPANS, [0, 2]);
    for (let unknown = 0; unknown <= system.durationIndex(SPANS + 1); unknown++)
      system.addEntry(unknown, unknown, 1e-7);
    addSprings(system);
    system.solve();
    return [0, 1].map((slot) => system.changeOf(SPAN, rows, row, slot));
  };
  const apart = changesWith((system) => {
    system.addScalar(SPAN, rows, row, 0, 2, 1);
    system.addScalar(SPAN, rows, row, 1, 4, -3);
  });
  const together = changesWith((system) =>
    system.addVector(SPAN, rows, row, Float64Array.of(2, 0, 0, 0, 9, 0, 0, 0, 4), Float64Array.of(1, 9, -3)),
  );
  // A spring with nothing to work against gives way by its force over its stiffness.
  for (const changes of [apart, together])
    [0.5, -0.75].forEach((expected, i) => expect(changes[i]).toBeCloseTo(expected, 4));
});
