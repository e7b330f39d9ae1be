// Karasek and Erwinski: S-curves between the minima of a feed limit function, for a linear delta.
//
// Invariant: the tool's X, Y and Z each keep within the one velocity, acceleration and jerk that bound the path's. The
// joints are not looked at. The paper interpolates every trial; here a trial is judged from the track's slopes, and the
// last one is interpolated.
import { AXES, ORIGIN } from '../../../geometry/vector.ts';
import { tangentialLimits } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Scheduler } from '../../stages.ts';
import { FULL_USE, verifiedSteps, type Axes } from './axes.ts';
import { checksAlong, creepSpeed, useAt } from './checks.ts';
import { sCurvesUnder, timingOf } from './segments.ts';

export function toolAxesOf(setting: Setting): Axes {
  const limits = {
    velocity: setting.feed,
    acceleration: Math.max(setting.tangentialAcceleration, setting.normalAcceleration),
    jerk: Math.max(setting.tangentialJerk, setting.normalJerk),
  };
  return { positionsAt: (point) => point, limits: AXES.map(() => limits) };
}

export const limitFunction: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk', 'normalAcceleration', 'normalJerk', 'chordTolerance'],
  schedule(track, setting) {
    const { period } = setting;
    const axes = toolAxesOf(setting);
    const creep = creepSpeed(axes, period);
    const { segments, speeding } = sCurvesUnder(
      checksAlong(track, setting, axes),
      tangentialLimits(setting),
      (geometry, rates) => (rates[0] > FULL_USE * creep ? useAt(geometry, rates, period, axes) : ORIGIN),
    );
    return verifiedSteps(track, timingOf(segments), period, axes, speeding);
  },
};
