import { distance } from '../../../core/geometry/vector.ts';
import { chainOf } from '../../../core/methods/fitters/chain.ts';
import { BAND_SHARE } from '../../../core/methods/fitters/chen/fitter.ts';
import {
  dataOf,
  isGood,
  leastSquares,
  searchFit,
  slopeErrorsOf,
} from '../../../core/methods/fitters/chen/least-squares.ts';
import { averagedKnots } from '../../../core/methods/nurbs/basis.ts';
import { relation } from '../support/paper-figures.js';

/** mm. The paper gives no bound; its three errors lie just under this. */
const TOLERANCE = 0.0015;
const FREE = [undefined, undefined];

/** The paper does not print its paths. This one crosses a mask's nose and lips in 101 points, each rounded to 1 µm. */
function maskPath() {
  const hill = (x, middle, width, height) => height * Math.exp(-(((x - middle) / width) ** 2));
  return Array.from({ length: 101 }, (_, i) => {
    const x = i / 10;
    const z = hill(x, 5, 6, 2) + hill(x, 3.5, 1.6, 1) + hill(x, 7.5, 1, 0.3);
    return [x, 0, Math.round(1000 * z) / 1000];
  });
}

function onMask() {
  const chain = chainOf(maskPath());
  const data = dataOf(chain, BAND_SHARE * TOLERANCE, FREE);
  const fit = searchFit(data, TOLERANCE);
  const errorMm = Math.max(...chain.points.map((point, k) => distance(point, fit.curve.pointAt(chain.distances[k]))));
  const raw = dataOf(chain, 0, FREE);
  const direct = Math.max(...slopeErrorsOf(leastSquares(raw, 3, averagedKnots(3, chain.distances), 0), raw));
  const slopeShare = fit.slopeError / direct;
  return [
    relation(
      'control points, fewer than the 101 points',
      '76-80',
      String(fit.controlCount),
      isGood(fit) && fit.controlCount < 101,
    ),
    relation(
      'largest error, µm, within our bound of 1.5',
      '1.055-1.324',
      (1000 * errorMm).toFixed(3),
      errorMm <= TOLERANCE,
    ),
    relation("derivative's error, of direct fitting's", '0.50-0.75', slopeShare.toFixed(2), slopeShare < 1),
  ];
}

export default [{ title: 'a path like its own, held within 1.5 µm', run: onMask }];
