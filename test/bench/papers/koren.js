import { staircaseOf } from '../../../core/methods/pulses/staircase.ts';
import { count, error, time } from '../support/paper-figures.js';

const RADIUS = 10_000;
/** Iterations over which a feed is taken. The paper does not give its own. */
const WINDOW = 200;
/** Table 4: iterations, largest error, standard deviation, and the fastest feed over the slowest. */
const PUBLISHED = {
  dda: [15_708, 1, 0.379, 1.02],
  stairs: [20_000, 1, 0.472, 1.4],
  'direct-search': [14_142, 0.5, 0.261, 1.41],
  'improved-direct-search': [14_142, 0.5, 0.261, 1.41],
};

function rowsOf([name, published]) {
  const { points, iterations, largestError } = staircaseOf(name, RADIUS);
  const squares = points.reduce((sum, point) => sum + (Math.hypot(...point) - RADIUS) ** 2, 0);
  const feeds = points.slice(WINDOW).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
  return [
    count(`${name}: iterations`, published[0], iterations),
    error(`${name}: largest error, units`, published[1], largestError),
    error(`${name}: standard deviation, units`, published[2], Math.sqrt(squares / iterations)),
    time(`${name}: fastest over slowest feed`, published[3], Math.max(...feeds) / Math.min(...feeds)),
  ];
}

export default [
  { title: 'A quarter circle of 10,000 length units', run: () => Object.entries(PUBLISHED).flatMap(rowsOf) },
];
