import { dot, scale, add } from '../../../core/geometry/vector.ts';
import { adamsBashforthRule, longestConvergentStep } from '../../../core/methods/interpolators/hu.ts';
import { firstOrderStep, secondOrderStep } from '../../../core/methods/interpolators/taylor.ts';
import { Spline } from '../../../core/methods/nurbs/spline.ts';
import { trapezoid } from '../../../core/methods/schedulers/plain.ts';
import { chordsOf, figureOfEight, pathSetting, stepThrough } from '../../methods/support/stepping.js';
import { error, relation, time } from '../support/paper-figures.js';

const PERIOD = 0.008;
/** mm/s. */
const FEED_TOLERANCE = 1;
const WRONG_DERIVATIVE =
  "The paper's C'' lacks the quotient rule's term -2 w' C' / w: without it, its figures come out to four digits (below).";
const PAST_ITS_TOLERANCE =
  "The published error is beyond the paper's own tolerance of 1 mm/s, which its corrector cannot leave, and ours does not. " +
  'The predictor alone errs most at the knots, by up to +1.1 and -1.6 as the steps fall. Neither that, nor a lower order, ' +
  "nor Moulton's corrector gives the published pair, so how it arose is not known.";

/** The second-order step with that term left out. */
function faultyRule(curve) {
  const weights = new Spline(
    curve.breaks,
    curve.beziers.map((bezier) => bezier.map((point) => [point[3], 0, 0, 1])),
  );
  return (parameter, step) => {
    const [, first, second] = curve.derivativesAt(parameter, 2);
    const [[weight], [slope]] = weights.derivativesAt(parameter, 1);
    const faulty = add(second, scale(first, (2 * slope) / weight));
    return firstOrderStep(curve, parameter, step) - (step ** 2 * dot(first, faulty)) / (2 * dot(first, first) ** 2);
  };
}

function run() {
  const bowtie = figureOfEight(100, [5, 5, 10, 1, 10, 5, 5]);
  const steps = trapezoid.schedule(bowtie, pathSetting({ feed: 100, tangentialAcceleration: 150, period: PERIOD }));
  /** The paper's error is the feed asked for less the feed made. */
  const errorsOf = (rule) => {
    const { points } = stepThrough(bowtie, rule, (i) => steps[i]);
    const errors = chordsOf(points).map((chord, i) => (steps[i] - chord) / PERIOD);
    return [Math.max(...errors), Math.min(...errors)];
  };
  const first = errorsOf((parameter, step) => firstOrderStep(bowtie, parameter, step));
  const second = errorsOf((parameter, step) => secondOrderStep(bowtie, parameter, step));
  const adams = errorsOf(adamsBashforthRule(bowtie, steps, () => FEED_TOLERANCE * PERIOD));
  const rows = (name, published, measured, cause) =>
    ['highest', 'lowest'].map((end, i) => error(`${name}: ${end} error, mm/s`, published[i], measured[i], cause));
  const worst = Math.max(adams[0], -adams[1]);
  const convergent = Math.min(...Array.from({ length: 2000 }, (_, i) => longestConvergentStep(bowtie, i / 2000))) / 100;
  return [
    time('length, mm', 679.5234, bowtie.length),
    time('time, s', 7.4619, steps.length * PERIOD),
    ...rows('first order', [5.5303, -6.379], first),
    ...rows('second order', [3.4747, -4.557], second, WRONG_DERIVATIVE),
    ...rows('second order, that term left out', [3.4747, -4.557], errorsOf(faultyRule(bowtie))),
    ...rows('Adams-Bashforth', [1.7198, -1.351], adams, PAST_ITS_TOLERANCE),
    relation('Adams-Bashforth: feed error, mm/s', 'under 1', worst.toFixed(2), worst <= FEED_TOLERANCE),
    relation('longest period that converges, ms', 'over 8', (1000 * convergent).toFixed(0), convergent > PERIOD),
  ];
}

export default [{ title: 'The bow tie at 100 mm/s, 150 mm/s² and 8 ms', run }];
