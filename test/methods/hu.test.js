import { describe, expect, it } from 'vitest';
import {
  adamsBashforth,
  adamsBashforthRule,
  longestConvergentStep,
  rungeKuttaStep,
} from '../../core/methods/interpolators/hu.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { trapezoid } from '../../core/methods/schedulers/plain.ts';
import { largest } from '../support/measure.js';
import { nurbs } from './support/curves.js';
import { chordsOf, figureOfEight, pathSetting, stepThrough } from './support/stepping.js';

// prettier-ignore
/** x = 10 u + 10 u². */
const stretching = splineOf(nurbs(2, [[0, 0], [5, 0], [20, 0]]));
const bowtie = figureOfEight(100, [5, 5, 10, 1, 10, 5, 5]);
const setting = pathSetting({ feed: 100, tangentialAcceleration: 150, period: 0.008 });
const steps = trapezoid.schedule(bowtie, setting);

describe("Hu's interpolator", () => {
  it('starts by a rule of the fourth order', () => {
    const missOf = (step) => stretching.lengthAt(rungeKuttaStep(stretching, 0, [step, step, step])) - step;
    expect(Math.log2(missOf(0.2) / missOf(0.1))).toBeGreaterThan(4.7);
  });

  it('goes on by a predictor of the fourth order', () => {
    const missOf = (step) => {
      const even = new Float64Array(1000).fill(step);
      const rule = adamsBashforthRule(stretching, even, () => Infinity);
      const at = (index) => stretching.parameterAt(5 + (index - 5) * step);
      return stretching.lengthAt([1, 2, 3, 4, 5].map((i) => rule(at(i), step, i)).at(-1)) - 5 - step;
    };
    expect(Math.log2(missOf(0.1) / missOf(0.05))).toBeCloseTo(5, 0);
  });

  it.each([1e-3, 1e-6])('corrects every chord to within %f mm', (allowed) => {
    const { points } = stepThrough(
      bowtie,
      adamsBashforthRule(bowtie, steps, () => allowed),
      (i) => (i < 900 ? steps[i] : undefined),
    );
    const worst = largest(chordsOf(points).map((chord, i) => chord - steps[i]));
    expect(worst).toBeLessThanOrEqual(allowed);
    expect(worst).toBeGreaterThan(allowed / 2);
  });

  it('makes no step that its corrector may not converge on', () => {
    expect(longestConvergentStep(stretching, 0)).toBeCloseTo(10 ** 2 / 20, 9);
    const stepOf = (step) => adamsBashforthRule(stretching, Float64Array.of(step, step), () => 1e-9)(0, step, 0);
    expect(stretching.lengthAt(stepOf(4.9))).toBeCloseTo(4.9, 8);
    expect(stepOf(5.1)).toBeNaN();
  });

  it('needs no fallback on its own curve', () => {
    expect(adamsBashforth.interpolate(bowtie, steps, setting).fallbacks).toBe(0);
  });
});
