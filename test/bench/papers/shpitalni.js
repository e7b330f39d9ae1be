import { gapAt } from '../../../core/methods/interpolators/shpitalni/conic.ts';
import { implicitStep } from '../../../core/methods/interpolators/shpitalni/implicit.ts';
import { firstOrderStep } from '../../../core/methods/interpolators/taylor.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { nurbs } from '../../methods/support/curves.js';
import { chordsOf, largestChordError, stepThrough } from '../../methods/support/stepping.js';
import { largest } from '../../support/measure.js';
import { error, time } from '../support/paper-figures.js';

const PERIOD = 0.01;
const STEP = 20 * PERIOD;
/** y - 0.05 x² = 0. */
const PARABOLA = { xx: -0.05, xy: 0, yy: 0, x: 0, y: 1 };

/** In µm, of `count` lines at equal steps of the parameter. */
const errorOfLines = (curve, count) =>
  1000 *
  largestChordError(
    curve,
    Array.from({ length: count + 1 }, (_, i) => i / count),
  );

function onParabola() {
  const points = [[-20, 20]];
  while (points.at(-1)[0] < 20) points.push(implicitStep(PARABOLA, points.at(-1), STEP));
  const chords = chordsOf(points.map(([x, y]) => [x, y, 0]));
  // prettier-ignore
  const curve = splineOf(nurbs(2, [[-20, 20], [0, -20], [20, 20]]));
  return [
    error('contour error, µm', 0.8, 1000 * largest(points.map((point) => gapAt(PARABOLA, point)))),
    error('feed error, %', 0.005, 100 * largest(chords.map((chord) => chord / STEP - 1))),
    error('30 lines: contour error, µm', 22, errorOfLines(curve, 30)),
    error('60 lines: contour error, µm', 5.5, errorOfLines(curve, 60)),
    error('160 lines: contour error, µm', 0.8, errorOfLines(curve, 160)),
  ];
}

function onCubic() {
  const controlsOf = (a, b, c, d) => [d, d + c / 3, d + (2 * c + b) / 3, a + b + c + d];
  const [xs, ys] = [controlsOf(11.9, -29.8, 32.9, 5), controlsOf(47.6, -41.7, 16.55, 2.5)];
  const curve = splineOf(
    nurbs(
      3,
      xs.map((x, i) => [x, ys[i]]),
    ),
  );
  const { parameters, points } = stepThrough(
    curve,
    (parameter, step) => firstOrderStep(curve, parameter, step),
    () => STEP,
  );
  const chords = chordsOf(points);
  return [
    error('contour error, µm', 1.2, 1000 * largestChordError(curve, parameters)),
    time('mean feed, mm/s', 19.98, chords.reduce((sum, chord) => sum + chord) / chords.length / PERIOD),
    error('30 lines: contour error, µm', 8.8, errorOfLines(curve, 30)),
    error('10 lines: contour error, µm', 77, errorOfLines(curve, 10)),
  ];
}

export default [
  { title: 'The implicit interpolator on its parabola, at 20 mm/s and 10 ms', run: onParabola },
  { title: 'The parametric interpolator on its cubic, at 20 mm/s and 10 ms', run: onCubic },
];
