import { describe, expect, it } from 'vitest';
import { distance, scale, subtract } from '../../core/geometry/vector.ts';
import { curvaturePeaks } from '../../core/methods/nurbs/curvature.ts';
import { joinSplines, pointOnArc, splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { tracksOf } from '../../core/methods/nurbs/tracks.ts';
import { arc, hardBlocks, line, nurbs } from './support/curves.js';

const HARD = hardBlocks(3);
const curveOf = (blocks) => joinSplines(blocks.map(splineOf));
// prettier-ignore
const PARABOLA = splineOf(nurbs(2, [[-1, 1], [0, -1], [1, 1]]));

describe('a spline', () => {
  it('has derivatives that agree with its differences', () => {
    for (const curve of [HARD['a quadratic'], HARD['a quintic'], HARD['a line']].map(curveOf)) {
      const at = curve.start + 0.43 * (curve.end - curve.start);
      const [before, here, after] = [-1e-6, 0, 1e-6].map((offset) => curve.derivativesAt(at + offset, 3));
      for (const order of [1, 2, 3]) {
        const difference = scale(subtract(after[order - 1], before[order - 1]), 1 / 2e-6);
        expect(distance(difference, here[order])).toBeLessThan(1e-6 * (1 + Math.hypot(...here[order])));
      }
    }
  });

  it('has the length and curvature of a circle and of a parabola', () => {
    const circle = splineOf(arc([3, 4], 5, 1, -5));
    expect(circle.length).toBeCloseTo(25, 9);
    expect(circle.curvatureAt(7.3)).toBeCloseTo(0.2, 10);
    expect(PARABOLA.length).toBeCloseTo(Math.sqrt(5) + Math.asinh(2) / 2, 9);
    expect(curvaturePeaks(PARABOLA)).toEqual([
      {
        parameter: expect.closeTo(0.5, 6),
        length: expect.closeTo(PARABOLA.length / 2, 6),
        curvature: expect.closeTo(2),
      },
    ]);
  });

  it('follows a helix to a hundredth of a micrometre', () => {
    const helix = arc([0, 0], 5, 0, 6, 30);
    const curve = splineOf(helix);
    for (let share = 0.001; share < 1; share += 0.013) {
      const point = curve.pointAt(share * curve.end);
      const angle = (Math.atan2(point[1], point[0]) + 2 * Math.PI) % (2 * Math.PI);
      expect(distance(point, pointOnArc(helix, angle / 6))).toBeLessThan(1.1e-5);
    }
  });

  it.each(Object.keys(HARD))('finds the parameter of a length on %s', (name) => {
    const curve = curveOf(HARD[name]);
    for (let share = 0; share <= 1; share += 1 / 16) {
      expect(curve.lengthAt(curve.parameterAt(share * curve.length))).toBeCloseTo(share * curve.length, 6);
    }
  });

  it('keeps its points and parameters when sliced', () => {
    const curve = curveOf(HARD['a quintic']);
    const part = curve.slice(0.2, 0.9);
    for (const at of [0.2, 0.5, 0.9]) expect(distance(part.pointAt(at), curve.pointAt(at))).toBeLessThan(1e-12);
    expect(part.length).toBeCloseTo(curve.lengthAt(0.9) - curve.lengthAt(0.2), 8);
  });

  it('keeps its rate where blocks join', () => {
    const curve = curveOf([line([5, -3], [5, 0]), arc([0, 0], 5, 0, 2)]);
    expect(curve.rateAt(curve.breaks[1] - 1e-9)).toBeCloseTo(curve.rateAt(curve.breaks[1]), 6);
  });

  it('has a peak of curvature at each end of an arc between lines', () => {
    const curve = curveOf([line([5, -3], [5, 0]), arc([0, 0], 5, 0, Math.PI), line([-5, 0], [-5, -3])]);
    const lengths = curvaturePeaks(curve).map((peak) => peak.length);
    expect(lengths).toEqual([expect.closeTo(3, 6), expect.closeTo(3 + 5 * Math.PI, 6)]);
  });
});

describe('tracks', () => {
  it.each([
    ['a line into a circle', 1],
    ['a quintic', 1],
    ['a tiny circle', 1],
    ['corners and a reversal', 4],
    ['a cusp', 2],
    ['a curve that doubles back', 2],
  ])('part %s into %i', (name, count) => {
    const curve = curveOf(HARD[name]);
    const tracks = tracksOf(curve, 0.002);
    expect(tracks).toHaveLength(count);
    expect(tracks.reduce((sum, track) => sum + track.length, 0)).toBeCloseTo(curve.length, 7);
  });
});
