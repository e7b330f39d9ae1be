import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { quinticCorners } from '../../core/methods/fitters/zimenko.ts';
import { equalSegmentRule } from '../../core/methods/interpolators/zimenko.ts';
import { joinSplines, splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { tracksOf } from '../../core/methods/nurbs/tracks.ts';
import { cosine } from '../../core/methods/schedulers/zimenko.ts';
import { arc, line, nurbs, polyline } from './support/curves.js';

const TOLERANCE = 0.01;
const cornerOf = (turn, length = 10) =>
  polyline([
    [-length, 0],
    [0, 0],
    [length * Math.cos(turn), length * Math.sin(turn)],
  ]);
const pointsOf = (curve, span, count) =>
  Array.from({ length: count + 1 }, (_, i) =>
    curve.pointAt(curve.breaks[span] + (i / count) * (curve.breaks[span + 1] - curve.breaks[span])),
  );

function expectEvenCurvature(curve) {
  for (const at of curve.breaks.slice(1, -1))
    expect(curve.curvatureAt(at - 1e-10)).toBeCloseTo(curve.curvatureAt(at), 3);
}

describe('quintic corners', () => {
  it.each([0.1, 1, Math.PI / 2, 2.5])('miss a corner of %d radians by just the tolerance', (turn) => {
    const curve = quinticCorners.fit(cornerOf(turn), TOLERANCE);
    expect(curve.beziers.map((bezier) => bezier.length)).toEqual([2, 6, 2]);
    expect(distance(pointsOf(curve, 1, 2)[1], [0, 0, 0])).toBeCloseTo(TOLERANCE, 9);
    expectEvenCurvature(curve);
  });

  it('take under half of a short block', () => {
    const curve = quinticCorners.fit(cornerOf(0.1, 0.02), TOLERANCE);
    expect(pointsOf(curve, 1, 1)[0][0]).toBeCloseTo(-0.0098, 9);
  });

  it.each([0.01, 0.8])('join a line to an arc at %d radians, within the tolerance of both', (turn) => {
    const circle = arc([-Math.cos(turn), -Math.sin(turn)], 1, turn, 2);
    const curve = quinticCorners.fit([line([0, -5], circle.from), circle], TOLERANCE);
    expect(tracksOf(curve, 0.002)).toHaveLength(1);
    expectEvenCurvature(curve);
    for (const point of pointsOf(curve, 1, 200))
      expect(Math.min(Math.abs(point[0]), Math.abs(distance(point, circle.centre) - 1))).toBeLessThan(TOLERANCE);
  });

  it('leave a reversal as a corner', () => {
    expect(quinticCorners.fit(cornerOf(3), TOLERANCE).beziers).toHaveLength(2);
  });
});

describe('equal segments', () => {
  it('are exact along lines and circles, and across their joins', () => {
    const curve = joinSplines([line([2, -1], [2, 0]), arc([0, 0], 2, 0, 5)].map(splineOf));
    const rule = equalSegmentRule(curve);
    for (let i = 1, parameter = curve.start; i < 15; i++)
      expect(curve.lengthAt((parameter = rule(parameter, 0.7)))).toBeCloseTo(0.7 * i, 9);
  });

  it('go by the rate on a conic that is no circle', () => {
    const curve = splineOf(
      nurbs(
        2,
        [
          [0, 0],
          [1, 1],
          [2, 0],
        ],
        [1, 0.5, 1],
      ),
    );
    expect(equalSegmentRule(curve)(0.1, 0.3)).toBeCloseTo(0.1 + 0.3 / curve.rateAt(0.1), 12);
  });
});

describe('the cosine profile', () => {
  it('accelerates as eq. 13 says', () => {
    const setting = { period: 0.01, feed: 25, tangentialAcceleration: 50, tangentialJerk: Infinity };
    const steps = cosine.schedule({ length: 100 }, setting);
    expect(steps).toHaveLength(500);
    for (let i = 1; i < 100; i++)
      expect((steps[i] - steps[i - 1]) / 0.01 ** 2).toBeCloseTo(25 * (1 - Math.cos((2 * Math.PI * i) / 100)), 1);
  });
});
