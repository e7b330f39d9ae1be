// What every interpolator that steps a curve's parameter needs around its own rule: a guard, and a way to land.
import type { Spline } from '../nurbs/spline.ts';
import type { Setting } from '../setting.ts';
import type { Interpolator, Motion, Steps } from '../stages.ts';

/** A rule whose step is this many times too long or too short has broken down, as it does where the curve's rate is 0. */
const BREAKDOWN_RATIO = 2;
/** mm. A shorter step is lost in the rounding of a point. */
export const MIN_STEP = 1e-9;

/** From a parameter to the one that lies `step` mm further on. `index` counts the periods, some of which it may not see. */
export type Rule = (parameter: number, step: number, index: number) => number;

export function isSoundStep(made: number, step: number): boolean {
  return made < BREAKDOWN_RATIO * step && step < BREAKDOWN_RATIO * made;
}

/**
 * Each rule gains or loses a little, so the steps run out before or after the curve does. The papers leave that to the
 * last period, which is a jolt. Here every length is scaled by the one factor that lands the last step on the end.
 */
export function walk(track: Spline, steps: Steps, rule: Rule): Motion {
  const covered = new Float64Array(steps.length + 1);
  let parameter = track.start;
  let fallbacks = 0;
  steps.forEach((step, i) => {
    const wanted = (covered[i + 1] = covered[i] + step);
    if (wanted >= track.length) return;
    const proposed = step > MIN_STEP ? rule(parameter, step, i) : NaN;
    const made = proposed <= track.end ? track.lengthAt(proposed) - covered[i] : NaN;
    if (isSoundStep(made, step)) {
      covered[i + 1] = covered[i] + made;
      parameter = proposed;
    } else {
      if (step > MIN_STEP && covered[i] + BREAKDOWN_RATIO * step < track.length) fallbacks++;
      parameter = track.parameterAt(wanted);
    }
  });
  const landing = track.length / covered[steps.length];
  const points = Array.from(covered, (length) => track.pointAt(track.parameterAt(landing * length)));
  points[steps.length] = track.pointAt(track.end);
  return { points, steps, fallbacks };
}

export function interpolatorOf(ruleFor: (track: Spline, steps: Steps, setting: Setting) => Rule): Interpolator {
  return { interpolate: (track, steps, setting) => walk(track, steps, ruleFor(track, steps, setting)) };
}
