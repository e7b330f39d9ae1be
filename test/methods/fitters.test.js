import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { FITTERS } from '../../core/methods/catalogue.ts';
import { chainOf, gapsOf } from '../../core/methods/fitters/chain.ts';
import { BandedSystem } from '../../core/methods/nurbs/banded.ts';
import { basisAt } from '../../core/methods/nurbs/basis.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { tracksOf } from '../../core/methods/nurbs/tracks.ts';
import { nurbs, polyline } from './support/curves.js';
import { facetedCircle, hardRuns, staysWithin } from './support/fitting.js';

const SEEDS = Array.from({ length: Number(process.env.METHOD_SEEDS ?? 2) }, (_, i) => i + 1);
const TOLERANCE = 0.005;

describe.each(['g2-segments', 'derivative-fit'])('the fitter %s', (name) => {
  it.each(SEEDS)('stays within its tolerance from end to end, seed %i', (seed) => {
    const tolerance = [TOLERANCE, 0.0005, 0.1][seed % 3];
    for (const [run, blocks] of Object.entries(hardRuns(seed))) {
      const curve = FITTERS[name].fit(blocks, tolerance);
      expect(staysWithin(curve, blocks, tolerance), run).toBe(true);
      expect(distance(curve.pointAt(curve.start), blocks[0].from), run).toBeLessThan(1e-8);
      expect(distance(curve.pointAt(curve.end), blocks.at(-1).to), run).toBeLessThan(1e-8);
    }
  });

  it('leaves no stop between long lines and the facets that join them', () => {
    const blocks = polyline([[5, -40], ...facetedCircle(5, 40, Math.PI / 2), [-40, 5]]);
    expect(tracksOf(FITTERS[name].fit(blocks, TOLERANCE), TOLERANCE)).toHaveLength(1);
  });

  it('leaves a square its corners', () => {
    // prettier-ignore
    const blocks = polyline([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]);
    expect(tracksOf(FITTERS[name].fit(blocks, TOLERANCE), TOLERANCE).map(({ length }) => length.toFixed(9))).toEqual(
      new Array(4).fill('1.000000000'),
    );
  });
});

describe('the gap between a curve and its blocks', () => {
  // prettier-ignore
  const bow = nurbs(2, [[0, 0], [0.5, 0.02], [1, 0]]);
  const chain = chainOf([bow.from, bow.to]);

  it('is bounded closely from above, between the marks too', () => {
    const [early, late] = gapsOf(splineOf(bow), chain, [0, 0.2, 1], 0);
    expect(early).toBeCloseTo(0.0064, 6);
    expect(late).toBeGreaterThanOrEqual(0.01);
    expect(late).toBeLessThan(0.0102);
  });

  it('is endless where the curve is no number', () => {
    const broken = { ...bow, points: bow.points.with(1, [NaN, 0, 0]) };
    expect([...gapsOf(splineOf(broken), chain, [0, 1], 1)]).toEqual([Infinity]);
  });

  it('is seen by the judge of these tests', () => {
    const blocks = polyline(chain.points);
    expect([0.009, 0.011].map((tolerance) => staysWithin(splineOf(bow), blocks, tolerance))).toEqual([false, true]);
  });
});

it('gives basis functions whose sums are the curve and its derivatives', () => {
  const curve = nurbs(3, facetedCircle(3, 5, 4), undefined, [0, 0, 0, 0, 0.2, 0.7, 1, 1, 1, 1]);
  for (const parameter of [0, 0.1, 0.2, 0.65, 1])
    splineOf(curve)
      .derivativesAt(parameter, 2)
      .forEach(([x], order) => {
        const { first, values } = basisAt(curve.knots, 3, parameter, order);
        expect(values.reduce((sum, value, i) => sum + value * curve.points[first + i][0], 0)).toBeCloseTo(x, 9);
      });
});

it('solves a banded system with nothing on its diagonal', () => {
  const system = new BandedSystem(4, 1);
  for (let i = 0; i < 3; i++) {
    system.add(i, i + 1, 2);
    system.add(i + 1, i, 1);
  }
  [4, 7, 10, 3].forEach((value, row) => system.addToRight(row, [1, 0, 0], value));
  expect(system.solve().map(([x]) => x)).toEqual([1, 2, 3, 4]);
});
