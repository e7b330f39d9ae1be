import { secondOrderStep } from '../../../core/methods/interpolators/taylor.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { twoStage } from '../../../core/methods/schedulers/park/scheduler.ts';
import { nurbs } from '../../methods/support/curves.js';
import {
  largestChordError,
  parametersOf,
  pathSetting,
  peakRates,
  stepThrough,
} from '../../methods/support/stepping.js';
import { relation } from '../support/paper-figures.js';

// Equation 12. Its "degree" is the order, and its knots "2,2,5" are 2 and 2.5.
// prettier-ignore
const CONTROLS = [[0, 0], [50, 0], [50, 50], [100, 75], [150, 75], [200, 50], [200, 0], [250, 0]];
const KNOTS = [0, 0, 0, 1, 2, 2.5, 3, 4, 5, 5, 5];
/** The text gives only the period. This feed is too fast for the bends. */
const SETTING = pathSetting({
  period: 0.002,
  chordTolerance: 0.001,
  feed: 400,
  tangentialAcceleration: 5000,
  tangentialJerk: 200_000,
});

function run() {
  const { period, feed, chordTolerance, tangentialAcceleration, tangentialJerk } = SETTING;
  const curve = splineOf(nurbs(2, CONTROLS, undefined, KNOTS));
  const taylor = (parameter, step) => secondOrderStep(curve, parameter, step);
  const plain = largestChordError(curve, stepThrough(curve, taylor, () => feed * period).parameters) / chordTolerance;
  const steps = twoStage.schedule(curve, SETTING);
  const { acceleration, jerk } = peakRates(steps, period);
  const within = (figure, share) => relation(figure, 'at most 1', share.toFixed(3), share <= 1 + 1e-6);
  return [
    relation('steady feed: chord error, units', 'over 1', plain.toFixed(3), plain > 1),
    within('two stages: chord error, units', largestChordError(curve, parametersOf(curve, steps)) / chordTolerance),
    within('two stages: acceleration, share of its limit', acceleration / tangentialAcceleration),
    within('two stages: jerk, share of its limit', jerk / tangentialJerk),
  ];
}

export default [{ title: 'Its sample curve at 2 ms, with our own 400 mm/s and unit of 1 µm', run }];
