// Kong and Yang's two interpolators that stop by the parameter, as stages.
//
// Invariant: the feed stays near the schedule's. Neither has any hold on it while it filters the parameter, so where it
// would stray, as on very uneven weights or in a bend that the scheduler slows for, the track is walked by speed instead.
import { cruiseFor } from '../../convolution.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';
import type { Interpolator, Motion, Steps } from '../../stages.ts';
import { secondOrder } from '../taylor.ts';
import { MIN_STEP } from '../walk.ts';
import { Converter } from './converter.ts';
import { runHybrid, type HybridRun } from './hybrid.ts';
import { convolveParameter } from './parameter-convolution.ts';

/** Of the speed that the filter stops from. */
const MAX_STRAY = 0.2;

function motionOf(converter: Converter, run: HybridRun, cruise: number, steps: Steps, setting: Setting): Motion {
  const { curve: track } = converter;
  // The stop may end a few periods before or after the schedule's. Whichever is first waits at rest.
  const count = Math.max(run.parameters.length, steps.length);
  const parameters = [track.start, ...Array.from({ length: count }, (_, i) => run.parameters[i] ?? track.end)];
  parameters[count] = track.end;
  const asked = Float64Array.from({ length: count }, (_, i) => steps[i] ?? 0);
  for (let i = run.switchesAfter; i < count; i++) {
    const made = track.lengthAt(parameters[i + 1]) - track.lengthAt(parameters[i]);
    if (Math.abs(made - asked[i]) <= MAX_STRAY * cruise) continue;
    const walked = secondOrder.interpolate(track, steps, setting);
    return { ...walked, fallbacks: Math.max(1, walked.fallbacks, steps.length - run.switchesAfter) };
  }
  return {
    points: parameters.map((parameter) => track.pointAt(parameter)),
    steps: asked,
    fallbacks: converter.fallbacks,
  };
}

/** The last period before the schedule's own braking to the end. */
function lastCruiseOf(steps: Steps): number {
  let index = steps.length - 1;
  while (index > 0 && (steps[index - 1] > steps[index] || steps[index] <= MIN_STEP)) index--;
  return index;
}

export const hybrid: Interpolator = {
  interpolate(track: Spline, steps: Steps, setting: Setting): Motion {
    const converter = new Converter(track);
    const last = lastCruiseOf(steps);
    // The hybrid does the braking itself. One that outlasts the schedule has strayed, and is cut short.
    const stepAt = (index: number): number => (index < steps.length ? steps[Math.min(index, last)] : track.length);
    const run = runHybrid(converter, cruiseFor(track.length, setting).lengths, stepAt);
    return motionOf(converter, run, steps[last], steps, setting);
  },
};

export const parameterConvolution: Interpolator = {
  interpolate(track: Spline, steps: Steps, setting: Setting): Motion {
    const converter = new Converter(track);
    const { step, lengths } = cruiseFor(track.length, setting);
    const run = { parameters: convolveParameter(converter, step, lengths), switchesAfter: 0 };
    return motionOf(converter, run, step, steps, setting);
  },
};
