// Baek and Yang, 2016: a trial increment of the parameter is scaled by the step wanted over the chord that it gave.
//
// Invariant: each recursion multiplies the chord's error by about half the share by which |C'| changes over the step.
import { distance } from '../../geometry/vector.ts';
import type { Spline } from '../nurbs/spline.ts';
import { firstOrderStep, secondOrderStep } from './taylor.ts';
import { interpolatorOf, type Rule } from './walk.ts';

/** The paper's m, which counts the trial too. It gives m only for the Taylor trial; the cruder trial gets one more. */
const TAYLOR_ORDER = 2;
const RECURSIVE_ORDER = 3;

/** Equations 7 and 8. */
function recurse(curve: Spline, parameter: number, trial: number, step: number, order: number): number {
  const from = curve.pointAt(parameter);
  // A trial beyond the end would be scaled by a chord that stops short of it.
  let increment = Math.min(trial, curve.end - parameter);
  for (let k = 2; k <= order; k++) increment *= step / distance(from, curve.pointAt(parameter + increment));
  return parameter + increment;
}

/** Section 2.3: the trial is the increment before, so only the first step needs a derivative. */
export function recursiveRule(curve: Spline): Rule {
  let before: number | undefined;
  return (parameter, step) => {
    const trial = before === undefined ? firstOrderStep(curve, parameter, step) - parameter : parameter - before;
    before = parameter;
    return recurse(curve, parameter, trial, step, RECURSIVE_ORDER);
  };
}

/** Section 2.4: the trial is a second-order Taylor step. */
export function taylorRecursiveRule(curve: Spline, order = TAYLOR_ORDER): Rule {
  return (parameter, step) =>
    recurse(curve, parameter, secondOrderStep(curve, parameter, step) - parameter, step, order);
}

export const recursive = interpolatorOf(recursiveRule);
export const taylorRecursive = interpolatorOf((track) => taylorRecursiveRule(track));
