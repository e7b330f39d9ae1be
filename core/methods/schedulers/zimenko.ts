// Zimenko and others: up to the feed and down again, with an acceleration of (A/2)(1 − cos(2πt/T)) (eqs. 13 and 14).
//
// Invariant: a ramp to the speed V lasts T = 2V/A and covers VT/2; its acceleration and its jerk start and end at 0.
// The paper has no limit on the jerk, whose peak πA²/(2V) grows without bound on a short move, so A is lowered to hold it.
import { highestFitting, sampleSteps } from '../s-curves.ts';
import type { Setting } from '../setting.ts';
import type { Scheduler } from '../stages.ts';

const TURN = 2 * Math.PI;

function cosineRampSeconds(change: number, { tangentialAcceleration, tangentialJerk }: Setting): number {
  return Math.max((2 * change) / tangentialAcceleration, Math.sqrt((TURN * change) / tangentialJerk));
}

/** mm after `time`, in a ramp from rest to `speed` that lasts `seconds`. */
function rampPosition(speed: number, seconds: number, time: number): number {
  const share = time / seconds;
  return speed * seconds * (share ** 2 / 2 - (1 - Math.cos(TURN * share)) / TURN ** 2);
}

export const cosine: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule({ length }, setting) {
    const peak = highestFitting(0, setting.feed, (speed) => speed * cosineRampSeconds(speed, setting) <= length);
    const ramp = cosineRampSeconds(peak, setting);
    const seconds = length / peak + ramp;
    return sampleSteps(length, seconds, setting.period, (time) => {
      if (time < ramp) return rampPosition(peak, ramp, time);
      return time < seconds - ramp ? peak * (time - ramp / 2) : length - rampPosition(peak, ramp, seconds - time);
    });
  },
};
