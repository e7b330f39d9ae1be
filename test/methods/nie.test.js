import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { curvatureForChord, speedForChord } from '../../core/methods/bend-limits.ts';
import { firstLevel, nie, twoLevelRule } from '../../core/methods/interpolators/nie.ts';
import { firstOrderStep, secondOrder } from '../../core/methods/interpolators/taylor.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { chordFeed } from '../../core/methods/schedulers/nie.ts';
import { line, nurbs } from './support/curves.js';

const SETTING = { period: 0.002, chordTolerance: 0.001, feed: 100, tangentialAcceleration: 5000 };
// Its curvature peaks at 2 /mm.
// prettier-ignore
const PARABOLA = splineOf(nurbs(2, [[-5, 0], [0, 50], [5, 0]]));

function missOf(rule, parameter, step) {
  return Math.abs(distance(PARABOLA.pointAt(parameter), PARABOLA.pointAt(rule(parameter, step))) / step - 1);
}

describe("Nie's compensation", () => {
  it("has the paper's threshold, at which the feed just begins to fall", () => {
    expect(curvatureForChord(SETTING)).toBeCloseTo(0.19998, 6);
    expect(speedForChord(curvatureForChord(SETTING), SETTING)).toBeCloseTo(100, 9);
  });

  it('takes the root ahead, which is exact on a line', () => {
    expect(firstLevel(splineOf(line([0, 0], [3, 4])), 1, 0.5, 1.2)).toBeCloseTo(1.5, 12);
  });

  it('gains with each level, and iterates only in a sharp bend', () => {
    const missWith = (threshold, secants) =>
      missOf(twoLevelRule(PARABOLA, firstOrderStep, threshold, secants), 0.48, 0.2);
    const plain = missOf((parameter, step) => firstOrderStep(PARABOLA, parameter, step), 0.48, 0.2);
    expect(missWith(0.2, 0)).toBeLessThan(plain / 10);
    expect(missWith(0.2, 1)).toBeLessThan(missWith(0.2, 0) / 10);
    expect(missWith(0.2, 5)).toBeLessThan(1e-5);
    expect(missWith(3, 5)).toBe(missWith(0.2, 0));
  });

  it('keeps its gain over a whole track, with ramps and landing', () => {
    const steps = chordFeed.schedule(PARABOLA, SETTING);
    const peakWith = (interpolator) => {
      const { points, fallbacks } = interpolator.interpolate(PARABOLA, steps, SETTING);
      expect(fallbacks).toBe(0);
      return Math.max(
        ...steps.subarray(0, -2).map((step, i) => Math.abs(distance(points[i], points[i + 1]) / step - 1)),
      );
    };
    expect(peakWith(nie)).toBeLessThan(1e-4);
    expect(peakWith(secondOrder)).toBeGreaterThan(1e-3);
  });
});
