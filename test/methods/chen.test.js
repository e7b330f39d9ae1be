import { describe, expect, it } from 'vitest';
import { FITTERS } from '../../core/methods/catalogue.ts';
import { chainOf } from '../../core/methods/fitters/chain.ts';
import { dataOf, leastSquares, slopeErrorsOf } from '../../core/methods/fitters/chen/least-squares.ts';
import { reshape, straightGroups } from '../../core/methods/fitters/chen/prepare.ts';
import { averagedKnots } from '../../core/methods/nurbs/basis.ts';
import { polyline } from './support/curves.js';
import { facetedCircle } from './support/fitting.js';

const withHeights = (heights) => heights.map((y, x) => [x, y, 0]);
const alongX = (places) => places.map((x) => [x, 0, 0]);

describe("Chen's filter", () => {
  it('groups the points within the band of their chord', () => {
    const points = withHeights([0, 0.005, -0.004, 0.003, 0, 0, 1, 2, 3]);
    expect(straightGroups(points, 0.01)).toEqual([0, 5, 8]);
    expect(straightGroups(points, 0.001)).toEqual([0, 1, 2, 3, 4, 5, 8]);
  });

  it('keeps the turns of a line that doubles back', () => {
    expect(straightGroups(alongX([0, 2, 1, 3]), 0.01)).toEqual([0, 1, 2, 3]);
  });

  it('makes one line of a straight run', () => {
    const blocks = polyline(withHeights(Array.from({ length: 500 }, (_, i) => 0.001 * (i % 2))));
    expect(FITTERS['derivative-fit'].fit(blocks, 0.005).beziers.map((bezier) => bezier.length)).toEqual([2]);
  });
});

describe("Chen's fit", () => {
  it('moves a point onto the chord, or towards it by the band', () => {
    expect(reshape(withHeights([0, 0.1, 0]), 0.25)).toEqual(withHeights([0, 0, 0]));
    expect(reshape(withHeights([0, 1, 0]), 0.25)).toEqual(withHeights([0, 0.75, 0]));
  });

  it('follows the derivatives more closely as the penalty rises', () => {
    const chain = chainOf(withHeights([0, 0, 0.02, 0, 0, -0.03, 0, 0.01, 0, 0]));
    const data = dataOf(chain, 0, []);
    const [loose, middling, tight] = [0, 0.1, 10].map((penalty) =>
      Math.hypot(...slopeErrorsOf(leastSquares(data, 3, averagedKnots(3, chain.distances), penalty), data)),
    );
    expect(middling).toBeLessThan(loose);
    expect(tight).toBeLessThan(middling);
  });

  it('needs fewer spans for a looser tolerance, and far fewer than there are blocks', () => {
    const blocks = polyline(facetedCircle(5, 200, 5));
    const [tight, loose] = [0.001, 0.05].map(
      (tolerance) => FITTERS['derivative-fit'].fit(blocks, tolerance).beziers.length,
    );
    expect(tight).toBeLessThan(40);
    expect(loose).toBeLessThan(tight);
  });
});
