import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { conicOf, gapAt } from '../../core/methods/interpolators/shpitalni/conic.ts';
import { implicit, implicitStep } from '../../core/methods/interpolators/shpitalni/implicit.ts';
import { implicitOrParametric } from '../../core/methods/interpolators/shpitalni/interpolator.ts';
import { firstOrder } from '../../core/methods/interpolators/taylor.ts';
import { joinSplines, splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { sCurve } from '../../core/methods/schedulers/plain.ts';
import { largest } from '../support/measure.js';
import { arc, line, nurbs } from './support/curves.js';
import { parametersOf, pathSetting } from './support/stepping.js';

const setting = pathSetting();
// prettier-ignore
const corners = [[1, 2, 3], [-2, 9, 5], [8, 7, -1], [9, 0, 0]];
const conic = (weight) => splineOf(nurbs(2, corners.slice(0, 3), [2, weight, 0.5]));
const follow = (interpolator, track, limits = setting) =>
  interpolator.interpolate(track, sCurve.schedule(track, limits), limits);

function largestMiss(track, { points, steps }) {
  return largest(parametersOf(track, steps).map((parameter, i) => distance(track.pointAt(parameter), points[i])));
}

describe("Shpitalni's implicit interpolator", () => {
  it('steps along a vertical tangent like any other', () => {
    const circle = { xx: 1, xy: 0, yy: 1, x: -10, y: 0 };
    const point = implicitStep(circle, [0, 0], 0.2);
    expect(point[1]).toBeCloseTo(0.2, 12);
    expect(point[0]).toBeCloseTo(0.2 ** 2 / (2 * 5), 12);
    expect(gapAt(circle, point)).toBeLessThan(2e-6);
  });

  it.each(
    Object.entries({
      'an ellipse': conic(0.4),
      'a parabola': conic(1),
      'a hyperbola': conic(2),
      'a line into a circle': joinSplines([line([3, -3], [3, 0]), arc([0, 0], 3, 0, 6)].map(splineOf)),
      'a helix': splineOf(arc([0, 0], 3, 0, -7, 2)),
    }),
  )('follows %s in space by its equation', (_, track) => {
    const motion = follow(implicit, track);
    expect(motion.fallbacks).toBe(0);
    expect(largestMiss(track, motion)).toBeLessThan(setting.chordTolerance / 2);
    expect(largestMiss(track, motion), 'its own error shows').toBeGreaterThan(1e-8);
  });

  it('takes a straight span as the equation of a line', () => {
    // prettier-ignore
    const [bezier] = splineOf(nurbs(2, [[0, 0], [3, 4], [9, 12]])).beziers;
    const { equation, inSpace } = conicOf(bezier);
    expect(distance(inSpace(implicitStep(equation, [0, 0], 5)), [3, 4, 0])).toBeLessThan(1e-12);
  });

  it('goes by arc length, and counts that, where it would stray', () => {
    const motion = follow(implicit, conic(8), pathSetting({ period: 0.004 }));
    expect(motion.fallbacks).toBeGreaterThan(20);
    expect(largestMiss(conic(8), motion)).toBeLessThan(1e-9);
  });

  it('objects to a cubic, which the paper leaves to its parametric interpolator', () => {
    const cubic = splineOf(nurbs(3, corners));
    expect(implicit.objectionTo(cubic)).toMatch(/quadratic NURBS, and this curve is of degree 3/);
    expect(implicit.objectionTo(conic(1))).toBeUndefined();
    expect(follow(implicitOrParametric, cubic)).toEqual(follow(firstOrder, cubic));
    expect(follow(implicitOrParametric, conic(1))).toEqual(follow(implicit, conic(1)));
  });
});
