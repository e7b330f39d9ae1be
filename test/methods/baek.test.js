import { describe, expect, it } from 'vitest';
import { methodOf } from '../../core/methods/catalogue.ts';
import { recursiveRule } from '../../core/methods/interpolators/baek.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { curvatureByDifferences, curvatureFeed, differenceFeed } from '../../core/methods/schedulers/baek.ts';
import { largest } from '../support/measure.js';
import { arc, hardBlocks, line, nurbs } from './support/curves.js';
import { expectSound } from './support/property.js';
import { chordsOf, parametersOf, pathSetting, stepThrough } from './support/stepping.js';

// prettier-ignore
/** Its tip has a radius of 5 mm. */
const parabola = splineOf(nurbs(2, [[-20, 40], [0, -40], [20, 40]]));

describe("Baek's method", () => {
  it('finds the curvature of a circle from three points', () => {
    const points = [0, 0.01, 0.02].map((angle) => [4 * Math.cos(angle), 0, 4 * Math.sin(angle)]);
    expect(curvatureByDifferences(points)).toBeCloseTo(1 / 4, 4);
  });

  it('recurses without a derivative after its first step', () => {
    let derivatives = 0;
    const rateAt = (parameter) => (derivatives++, parabola.rateAt(parameter));
    const rule = recursiveRule({ end: parabola.end, pointAt: (parameter) => parabola.pointAt(parameter), rateAt });
    const { points } = stepThrough(parabola, rule, () => 0.1);
    expect(largest(chordsOf(points).map((chord) => chord / 0.1 - 1))).toBeLessThan(1e-6);
    expect(derivatives).toBe(1);
  });

  it('makes a true step where the step before would reach beyond the end', () => {
    const rule = recursiveRule(splineOf(line([0, 0], [1, 0])));
    expect(rule(rule(0, 0.9), 0.05)).toBeCloseTo(0.95, 12);
  });

  describe.each(Object.entries({ curvatureFeed, differenceFeed }))('%s', (_, scheduler) => {
    it('lowers the feed in proportion to the curvature, just enough for the tightest bend', () => {
      const steps = scheduler.schedule(
        parabola,
        pathSetting({ feed: 100, normalAcceleration: 1280, tangentialAcceleration: 5000 }),
      );
      // The tip bears 80 mm/s, so C0 is 20 mm/s times 5 mm.
      const parameters = parametersOf(parabola, steps);
      const misses = Array.from(steps, (step, i) => step / 0.001 - (100 - 100 * parabola.curvatureAt(parameters[i])));
      expect(largest(misses.slice(30, -30))).toBeLessThan(0.3);
    });

    it('keeps the feed on a line', () => {
      expect(scheduler.schedule(splineOf(line([0, 0], [10, 0])), pathSetting()).length).toBeCloseTo(250, -0.5);
    });
  });

  it('holds the normal acceleration in a bend that is shorter than a step', () => {
    expect(expectSound(methodOf({ method: 'baek' }), hardBlocks(27)['extreme weights'])).toBe(true);
  });

  it('leaves a bend too tight for its law to the normal acceleration', () => {
    const steps = curvatureFeed.schedule(splineOf(arc([0, 0], 0.1, 0, 6)), pathSetting());
    expect(largest(steps) / 0.001).toBeCloseTo(Math.sqrt(1000 * 0.1), 3);
  });
});
