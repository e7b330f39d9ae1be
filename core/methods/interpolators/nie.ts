// Nie, Zhu and Li, 2023: a Taylor step, corrected once along the tangent, and in sharp bends again by secants.
//
// Invariant: what is corrected is the chord, which the tool really travels, and not the arc. Each level brings the
// distance from the last point nearer to the step.
import { distance, dot, subtract } from '../../geometry/vector.ts';
import { curvatureForChord } from '../bend-limits.ts';
import type { Spline } from '../nurbs/spline.ts';
import { firstOrderStep, secondOrderStep } from './taylor.ts';
import { interpolatorOf, type Rule } from './walk.ts';

/** The most that the paper tries. */
const MAX_SECANTS = 5;
/** The paper names no tolerance; this is the low end of the range that it calls standard, 0.001 to 0.1 %. */
const FLUCTUATION_TOLERANCE = 1e-5;

type Predictor = typeof firstOrderStep;

/** Equations 25 to 29: the place on the tangent at `predicted` that is `step` from the last point. NaN if none is. */
export function firstLevel(curve: Spline, parameter: number, step: number, predicted: number): number {
  const [point, tangent] = curve.derivativesAt(predicted, 1);
  const chord = subtract(point, curve.pointAt(parameter));
  const [a, b, c] = [dot(tangent, tangent), 2 * dot(tangent, chord), dot(chord, chord) - step ** 2];
  // Equation 29, in the form that does not cancel when c is nearly 0.
  return predicted - (2 * c) / (b + Math.sqrt(b ** 2 - 4 * a * c));
}

/** Algorithm 1, which starts from the predicted parameter and the first level's. */
export function secondLevel(
  curve: Spline,
  parameter: number,
  step: number,
  guesses: readonly [number, number],
  secants: number,
): number {
  const from = curve.pointAt(parameter);
  const excessAt = (guess: number): number => distance(curve.pointAt(guess), from) - step;
  let [older, newer] = guesses;
  let [olderExcess, excess] = guesses.map(excessAt);
  for (let i = 0; i < secants && Math.abs(excess) > FLUCTUATION_TOLERANCE * step && excess !== olderExcess; i++) {
    [older, newer] = [newer, newer - (excess * (older - newer)) / (olderExcess - excess)];
    [olderExcess, excess] = [excess, excessAt(newer)];
  }
  return newer;
}

/** Figure 2. With no secants it is the first level alone. Equation 20, the threshold, is printed without its 4. */
export function twoLevelRule(curve: Spline, predict: Predictor, threshold: number, secants = MAX_SECANTS): Rule {
  return (parameter, step) => {
    const predicted = predict(curve, parameter, step);
    const corrected = firstLevel(curve, parameter, step, predicted);
    const isSensitive = curve.curvatureAt(corrected) > threshold;
    return isSensitive ? secondLevel(curve, parameter, step, [predicted, corrected], secants) : corrected;
  };
}

export const nie = interpolatorOf((track, _, setting) =>
  twoLevelRule(track, secondOrderStep, curvatureForChord(setting)),
);
export const nieFirstOrder = interpolatorOf((track, _, setting) =>
  twoLevelRule(track, firstOrderStep, curvatureForChord(setting)),
);
