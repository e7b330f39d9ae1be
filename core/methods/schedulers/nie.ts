// Nie, Zhu and Li, 2023, equations 5 and 6, after Yeh and Hsu: the feed is lowered only as far as the chord error needs.
//
// The paper is at full speed from its first period to its last, and changes speed at once. Here linear ramps do that.
import { speedForChord } from '../bend-limits.ts';
import { placesWithPeaks } from '../nurbs/curvature.ts';
import type { Setting } from '../setting.ts';
import { stepsUnder } from '../speed-caps.ts';
import type { Scheduler } from '../stages.ts';

export function adaptiveFeed(curvature: number, setting: Setting): number {
  return Math.min(setting.feed, speedForChord(curvature, setting));
}

export const chordFeed: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'chordTolerance'],
  schedule(track, setting) {
    const places = placesWithPeaks(track, setting.feed * setting.period);
    return stepsUnder(
      places.map(({ length, curvature }) => ({ length, speed: adaptiveFeed(curvature, setting) })),
      setting,
    );
  },
};
