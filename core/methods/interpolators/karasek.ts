// The second-order Runge-Kutta predictor and corrector of Karasek and Erwinski (eqs. 3 to 10), which Erwinski and
// Ustaszewski (2025) use too.
//
// Invariant: Heun's rule predicts the parameter; the corrector then moves along the tangent there until the chord from
// the last point is the step. It needs first derivatives only.
import { dot, lengthOf, subtract } from '../../geometry/vector.ts';
import type { Spline } from '../nurbs/spline.ts';
import { interpolatorOf } from './walk.ts';

/** NaN where the tangent passes further than a step from the last point. */
export function rungeKuttaStep(curve: Spline, parameter: number, step: number): number {
  const [from, direction] = curve.derivativesAt(parameter, 1);
  const early = step / lengthOf(direction);
  const late = step / curve.rateAt(parameter + early);
  const predicted = parameter + (early + late) / 2;

  const [point, tangent] = curve.derivativesAt(predicted, 1);
  const chord = subtract(point, from);
  const [a, b, c] = [dot(tangent, tangent), 2 * dot(tangent, chord), dot(chord, chord) - step ** 2];
  // Eq. 10's root, in the form that does not cancel when the correction is small.
  return predicted - (2 * c) / (b + Math.sqrt(b * b - 4 * a * c));
}

export const rungeKutta = interpolatorOf((track) => (parameter, step) => rungeKuttaStep(track, parameter, step));
