// For running a rule or a stage by itself, as a paper does.
import { distance } from '../../../core/geometry/vector.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { changesOf, gapToSegment, largest } from '../../support/measure.js';
import { nurbs } from './curves.js';

/** Enough of a Setting for the stages that leave the joints alone. */
export function pathSetting(changes = {}) {
  const limits = { tangentialAcceleration: 1000, normalAcceleration: 1000, tangentialJerk: 30_000, normalJerk: 30_000 };
  return { period: 0.001, chordTolerance: 0.002, feed: 50, ...limits, ...changes };
}

/** The figure of eight that Hu and Baek print, each with their own size and weights. */
export function figureOfEight(size, weights) {
  // prettier-ignore
  const controls = [[0, 0], [-1, -1], [-1, 1], [0, 0], [1, -1], [1, 1], [0, 0]].map(([x, y]) => [size * x, size * y]);
  return splineOf(nurbs(2, controls, weights, [0, 0, 0, 0.25, 0.5, 0.5, 0.75, 1, 1, 1]));
}

/** The whole steps that a rule makes without a guard or a landing. `stepAt` gives undefined when it has no more. */
export function stepThrough(curve, rule, stepAt) {
  const [parameters, points, steps] = [[curve.start], [curve.pointAt(curve.start)], []];
  for (;;) {
    const step = stepAt(steps.length, parameters.at(-1), points);
    const next = step === undefined ? Infinity : rule(parameters.at(-1), step, steps.length);
    if (Number.isNaN(next)) throw new Error(`the rule broke down in period ${steps.length}`);
    if (next >= curve.end) return { parameters, points, steps };
    parameters.push(next);
    points.push(curve.pointAt(next));
    steps.push(step);
  }
}

export const chordsOf = (points) => points.slice(1).map((point, i) => distance(points[i], point));

/** The peak acceleration and jerk along the path, with rest before and after. */
export function peakRates(steps, period) {
  const changes = changesOf([0, 0, ...steps, 0, 0]);
  return { acceleration: largest(changes) / period ** 2, jerk: largest(changesOf(changes)) / period ** 3 };
}

/** The most that the chords between these parameters miss the curve by, sought at seven places in each. */
export function largestChordError(curve, parameters) {
  const errors = changesOf(parameters).map((width, i) => {
    const [from, to] = [curve.pointAt(parameters[i]), curve.pointAt(parameters[i + 1])];
    const inside = Array.from({ length: 7 }, (_, k) => curve.pointAt(parameters[i] + (width * (k + 1)) / 8));
    return largest(inside.map((point) => gapToSegment(point, from, to)));
  });
  return largest(errors);
}

/** Where exact steps along the curve lead. */
export function parametersOf(curve, steps) {
  let covered = 0;
  return [0, ...steps].map((step) => curve.parameterAt((covered += step)));
}
