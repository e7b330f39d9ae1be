import { distance } from '../../../core/geometry/vector.ts';
import { curvatureForChord } from '../../../core/methods/bend-limits.ts';
import { firstLevel, secondLevel, twoLevelRule } from '../../../core/methods/interpolators/nie.ts';
import { firstOrderStep, secondOrderStep } from '../../../core/methods/interpolators/taylor.ts';
import { adaptiveFeed } from '../../../core/methods/schedulers/nie.ts';
import { largest } from '../../support/measure.js';
import { butterfly } from '../support/butterfly.js';
import { error } from '../support/paper-figures.js';

const SETTING = { period: 0.002, chordTolerance: 0.001, feed: 100 };
const QUICK_SECANT =
  'One secant from the two guesses that algorithm 1 names already leaves less than the gentle bends do, which get none. ' +
  "The paper's falls as slowly as one that starts from the last point (next row).";

/** Equation 12 in per cent, for each whole step. As in the paper, there are no ramps and no landing. */
function fluctuations(curve, rule) {
  const all = [];
  for (let parameter = curve.start; ;) {
    const step = adaptiveFeed(curve.curvatureAt(parameter), SETTING) * SETTING.period;
    const next = rule(parameter, step);
    if (next >= curve.end) return all;
    if (!(next > parameter)) throw new Error(`the rule makes no step at parameter ${parameter}`);
    all.push(100 * Math.abs(step / distance(curve.pointAt(parameter), curve.pointAt(next)) - 1));
    parameter = next;
  }
}

function onButterfly() {
  const curve = butterfly();
  const threshold = curvatureForChord(SETTING);
  const rowsOf = (name, predict, [plain, oneLevel, oneSecant, twoLevels], sum) => {
    const alone = fluctuations(curve, (parameter, step) => predict(curve, parameter, step));
    const peakWith = (secants) => largest(fluctuations(curve, twoLevelRule(curve, predict, threshold, secants)));
    const fromLastPoint = (parameter, step) => {
      const corrected = firstLevel(curve, parameter, step, predict(curve, parameter, step));
      const secants = curve.curvatureAt(corrected) > threshold ? 1 : 0;
      return secondLevel(curve, parameter, step, [parameter, corrected], secants);
    };
    return [
      error(`${name}: peak fluctuation, %`, plain, largest(alone)),
      error(`${name}: with the first level, %`, oneLevel, peakWith(0)),
      error(`${name}: with one secant, %`, oneSecant, peakWith(1), QUICK_SECANT),
      error(`${name}: one secant from the last point, %`, oneSecant, largest(fluctuations(curve, fromLastPoint))),
      error(`${name}: with both levels, %`, twoLevels, peakWith(5)),
      error(
        `${name}: sum without either, %`,
        sum,
        alone.reduce((total, value) => total + value),
      ),
    ];
  };
  return [
    ...rowsOf('first order', firstOrderStep, [18.39, 1.2, 0.5036, 0.1], 2248.4),
    ...rowsOf('second order', secondOrderStep, [6.32, 0.18, 0.0679, 0.01], 269.41),
  ];
}

export default [{ title: 'the butterfly (382.86 mm) at 100 mm/s', isOutside: true, run: onButterfly }];
