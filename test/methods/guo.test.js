import { describe, expect, it } from 'vitest';
import { SCHEDULERS } from '../../core/methods/catalogue.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { criticalConstraint, minimumConstraint, phasesUnder } from '../../core/methods/schedulers/guo/scheduler.ts';
import {
  byCurvatureThreshold,
  byFeedThreshold,
  byMonotonicity,
  subCurvesOf,
} from '../../core/methods/schedulers/guo/sub-curves.ts';
import { arc, nurbs } from './support/curves.js';

const SETTING = {
  period: 0.001,
  chordTolerance: 0.001,
  feed: 30,
  tangentialAcceleration: 100,
  normalAcceleration: 100,
};
// Its curvature peaks at 1.5 /mm, and the feed allows 1/9.
// prettier-ignore
const PARABOLA = splineOf(nurbs(2, [[-10, 0], [0, 150], [10, 0]]));

describe("Guo's sub-curves", () => {
  it('end where the constraint crosses the feed', () => {
    const subCurves = subCurvesOf(PARABOLA, byFeedThreshold, SETTING);
    expect(subCurves.length).toBe(3);
    expect(subCurves[1][0].curvature).toBeCloseTo(1 / 9, 4);
    expect(minimumConstraint(subCurves[1]).speed).toBeCloseTo(Math.sqrt(100 / 1.5), 6);
  });

  it('end at each doubling of the curvature', () => {
    const starts = subCurvesOf(PARABOLA, byCurvatureThreshold, SETTING).map(([first]) => 9 * first.curvature);
    expect(starts.slice(1).map((ratio) => Number(ratio.toFixed(2)))).toEqual([1, 2, 4, 8, 8, 4, 2, 1]);
  });

  it('end where the curvature turns, but not along a circle', () => {
    const subCurves = subCurvesOf(PARABOLA, byMonotonicity, SETTING);
    expect(subCurves.length).toBe(4);
    expect(subCurves[2][0].curvature).toBeCloseTo(1.5, 4);
    const circle = splineOf(arc([0, 0], 2, 0, 6));
    expect(subCurvesOf(circle, byMonotonicity, SETTING).length).toBe(circle.beziers.length);
  });
});

describe('the critical constraint curve', () => {
  it('has the B1 and B2 of equation 17', () => {
    const samples = [20, 12, 11, 10, 10.5, 18].map((speed, length) => ({ length, speed }));
    const lambda = Math.min(...samples.map(({ length, speed }) => speed ** 2 + 200 * length));
    const kappa = Math.min(...samples.map(({ length, speed }) => speed ** 2 - 200 * length));
    const { from, to, speed } = criticalConstraint(samples, SETTING);
    expect(speed).toBe(10);
    expect(from).toBeCloseTo((lambda - 100) / 200, 12);
    expect(to).toBeCloseTo((100 - kappa) / 200, 12);
  });

  const speedsOf = (floor, length) =>
    phasesUnder([floor], length, SETTING)
      .filter(({ duration }) => duration > 1e-9)
      .map(({ velocity }) => Number(velocity.toFixed(6)));

  it('is run in the five stages of figure 7', () => {
    expect(speedsOf({ from: 3.5, to: 5, speed: 10 }, 6.75)).toEqual([0, 20, 10, 10, 15]);
  });

  it('loses the stages that there is no room for', () => {
    expect(speedsOf({ from: 0.125, to: 5, speed: 10 }, 6.75)).toEqual([0, 5, 10, 10, 15]);
    expect(speedsOf({ from: 0.125, to: 0.32, speed: 10 }, 4)).toEqual([0, 5, 8, 20]);
  });

  it.each(['feed-threshold', 'curvature-threshold'])('is faster than %s alone', (name) => {
    const periods = (scheduler) => SCHEDULERS[scheduler].schedule(PARABOLA, SETTING).length;
    expect(periods(`${name}-ccc`)).toBeLessThan(periods(name) - 10);
  });
});
