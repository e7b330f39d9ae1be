import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { PULSES } from '../../core/methods/catalogue.ts';
import { PULSE_NAMES } from '../../core/methods/choice.ts';
import { pointOnArc } from '../../core/methods/nurbs/from-blocks.ts';
import { PULSE_RULES } from '../../core/methods/pulses/koren.ts';
import { staircaseOf } from '../../core/methods/pulses/staircase.ts';
import { trainOf } from '../../core/methods/pulses/train.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { gapToSegment, largest } from '../support/measure.js';
import { arc, line } from './support/curves.js';

// prettier-ignore
const PLANES = [[0, 1, 2], [2, 0, 1], [1, 2, 0]];
/** Length units from the circle, from a start that is not on a whole unit. */
const RADIAL_ERROR = { dda: 2.5, stairs: 1.3, 'direct-search': 0.9, 'improved-direct-search': 0.9 };

function pointsOf(name, block) {
  const train = trainOf(PULSE_RULES[name], block, 1);
  const points = [train.point()];
  while (train.advance()) points.push(train.point());
  return points;
}

const largestPulse = (points) =>
  largest(points.slice(1).flatMap((to, i) => to.map((value, c) => value - points[i][c])));

function inPlane({ from, to, centre, sweep }, plane) {
  const place = (point) => [0, 1, 2].map((axis) => point[plane.indexOf(axis)]);
  return { kind: 'arc', from: place(from), to: place(to), centre: place(centre), plane, sweep };
}

describe.each(PULSE_NAMES)('%s', (name) => {
  it('goes round a circle in any plane and direction, for several turns', () => {
    const random = seededRandom(1);
    for (let i = 0; i < 90; i++) {
      const [radius, sweep] = [1 + 80 * random() ** 2, 40 * (random() - 0.5)];
      const block = inPlane(arc([3.3, -7.1], radius, i % 2 ? 7 * random() : (i * Math.PI) / 4, sweep), PLANES[i % 3]);
      const points = pointsOf(name, block);
      expect(largestPulse(points)).toBeLessThan(1.001);
      expect(largest(points.map((point) => distance(point, block.centre) - radius))).toBeLessThan(RADIAL_ERROR[name]);
      expect(distance(points.at(-1), block.to)).toBeLessThan(RADIAL_ERROR[name] + 1.5);
      const third = points[Math.floor(points.length / 3)];
      expect(distance(third, pointOnArc(block, 1 / 3))).toBeLessThan(4 + radius / 10);
    }
  });

  it('follows a line in space to its end, within a unit', () => {
    const random = seededRandom(2);
    for (let i = 0; i < 64; i++) {
      const end = [1, 2, 4].map((bit) => (i & bit ? Math.round(200 * (random() - 0.5)) : 0) + 1);
      const block = line([1, 1, 1], end);
      const points = pointsOf(name, block);
      expect(points.at(-1)).toEqual(end);
      if (points.length === 1) continue;
      expect(largestPulse(points)).toBe(1);
      expect(largest(points.map((point) => gapToSegment(point, block.from, end)))).toBeLessThan(1);
    }
  });

  it('varies the feed round a circle as the paper says, and not along a line', () => {
    const feedsOf = (block, length) => {
      const { points } = PULSES[name].follow(block, new Float64Array(60).fill(length / 60), { chordTolerance: 0.001 });
      return points.slice(1).map((point, i) => distance(point, points[i]) / (length / 60));
    };
    const [onAxis, onDiagonal] = { dda: [1, 1], stairs: [1.27, 0.9] }[name] ?? [0.9, 1.27];
    const round = feedsOf(arc([0, 0], 20, 0, Math.PI / 2), 10 * Math.PI);
    expect(round[0]).toBeCloseTo(onAxis, 1);
    expect(round[30]).toBeCloseTo(onDiagonal, 1);
    expect(largest(feedsOf(line([0, 0, 0], [10, -20, 20]), 30).map((feed) => feed - 1))).toBeLessThan(0.005);
  });

  it('counts a circle too small for a pulse as a fallback', () => {
    const steps = new Float64Array(3).fill(0.001);
    expect(PULSES[name].follow(arc([0, 0], 0.0005, 0, 6), steps, { chordTolerance: 0.001 }).fallbacks).toBe(3);
  });
});

describe('a staircase', () => {
  it('has the start and a point after each iteration', () => {
    // prettier-ignore
    expect(staircaseOf('direct-search', 3).points).toEqual([[0, 3], [1, 3], [2, 2], [3, 1], [3, 0]]);
    expect(staircaseOf('stairs', 3).iterations).toBe(6);
  });

  it.each([0, 2.5, NaN, 1e9])('refuses a radius of %d', (radius) => {
    expect(() => staircaseOf('dda', radius)).toThrow(/whole number of length units/);
  });
});
