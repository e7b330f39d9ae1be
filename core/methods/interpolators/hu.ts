// Hu and Zhang: du/dt = V / |C'| is integrated by Adams-Bashforth, and the step is corrected from the feed that it gives.
//
// Invariant: a step's chord is within the feed tolerance of what was asked, or the rule makes no step at all.
// Time counts in periods here, so a speed is a step.
import { distance, dot } from '../../geometry/vector.ts';
import type { Spline } from '../nurbs/spline.ts';
import type { Steps } from '../stages.ts';
import { interpolatorOf, type Rule } from './walk.ts';

/** The paper's 1 mm/s in 100 mm/s, as the ratio that equation 13 takes. */
const FEED_TOLERANCE = 0.01;
/** Equation 9, oldest first. */
const WEIGHTS = [-9 / 24, 37 / 24, -59 / 24, 55 / 24];
const MAX_CORRECTIONS = 20;

/** Equation 10. The speeds are those at the start, the middle and the end of the period. */
export function rungeKuttaStep(curve: Spline, parameter: number, [start, middle, end]: readonly number[]): number {
  const first = start / curve.rateAt(parameter);
  const second = middle / curve.rateAt(parameter + first / 2);
  const third = middle / curve.rateAt(parameter + second / 2);
  const fourth = end / curve.rateAt(parameter + third);
  return parameter + (first + 2 * second + 2 * third + fourth) / 6;
}

/** Equation 22: the corrector converges for any shorter step, in mm. */
export function longestConvergentStep(curve: Spline, parameter: number): number {
  const [, first, second] = curve.derivativesAt(parameter, 2);
  return dot(first, first) ** 1.5 / Math.abs(dot(first, second));
}

/** Equations 11 to 13. NaN where the chord does not come within `allowed` mm of the step. */
function corrected(curve: Spline, parameter: number, predicted: number, step: number, allowed: number): number {
  const from = curve.pointAt(parameter);
  let next = predicted;
  for (let i = 0; i <= MAX_CORRECTIONS; i++) {
    const chord = distance(from, curve.pointAt(next));
    if (Math.abs(chord - step) <= allowed) return next;
    if (!(step < longestConvergentStep(curve, parameter))) break;
    next = parameter + (step / chord) * (next - parameter);
  }
  return NaN;
}

/** `allowedFor` gives the mm by which a step may be off. */
export function adamsBashforthRule(curve: Spline, steps: Steps, allowedFor: (step: number) => number): Rule {
  const speedAt = (index: number): number =>
    index > 0 && index < steps.length ? (steps[index - 1] + steps[index]) / 2 : 0;
  /** du/dt at the starts of the latest periods. A gap in them calls for Runge-Kutta again. */
  let slopes: number[] = [];
  let expectedIndex = 0;
  return (parameter, step, index) => {
    slopes = [
      ...(index === expectedIndex ? slopes.slice(1 - WEIGHTS.length) : []),
      speedAt(index) / curve.rateAt(parameter),
    ];
    const predicted =
      slopes.length === WEIGHTS.length
        ? slopes.reduce((sum, slope, i) => sum + WEIGHTS[i] * slope, parameter)
        : rungeKuttaStep(curve, parameter, [speedAt(index), step, speedAt(index + 1)]);
    const next = predicted > parameter ? corrected(curve, parameter, predicted, step, allowedFor(step)) : NaN;
    if (!Number.isNaN(next)) expectedIndex = index + 1;
    return next;
  };
}

export const adamsBashforth = interpolatorOf((track, steps) =>
  adamsBashforthRule(track, steps, (step) => FEED_TOLERANCE * step),
);
