// Baek and Yang, 2016: the feed falls in proportion to the curvature, V = V0 - C0 k (equation 14).
//
// The paper picks C0 by hand, never goes much below half the feed, and neither starts nor stops. Here C0 is the least
// that holds the normal acceleration on the track. Where the law would fall below half the feed, and soon below zero,
// that acceleration sets the speed instead.
//
// Invariant: the speed is at most the law's at each place, and changes evenly between them within the acceleration.
import { cross, lengthOf, subtract, type Vector } from '../../geometry/vector.ts';
import { speedForNormalAcceleration } from '../bend-limits.ts';
import { placesAlong, placesWithPeaks, type Place } from '../nurbs/curvature.ts';
import type { Spline } from '../nurbs/spline.ts';
import type { Setting } from '../setting.ts';
import { stepsUnder, type Cap } from '../speed-caps.ts';
import type { Scheduler, Steps } from '../stages.ts';

const MIN_FEED_SHARE = 0.5;
/** The ramps need places between a track's ends, however short it is. */
const MIN_PLACES = 8;

/** `slowing` is C0, in mm²/s. */
export function feedInBend(curvature: number, feed: number, slowing: number): number {
  return feed - slowing * curvature;
}

/** Equations 11 to 13, from the latest three points. It takes the steps as equal, and errs where they are not. */
export function curvatureByDifferences([oldest, older, latest]: readonly Vector[]): number {
  const first = subtract(latest, older);
  const second = subtract(first, subtract(older, oldest));
  return lengthOf(cross(first, second)) / lengthOf(first) ** 3 || 0;
}

function lawFor(places: readonly Place[], setting: Setting): (curvature: number) => number {
  const { feed } = setting;
  const bearable = (curvature: number): number => speedForNormalAcceleration(curvature, setting);
  const least = MIN_FEED_SHARE * feed;
  const slowing = places.reduce(
    (most, { curvature }) => Math.max(most, (feed - Math.max(least, bearable(curvature))) / curvature),
    0,
  );
  return (curvature) => Math.min(bearable(curvature), Math.max(least, feedInBend(curvature, feed, slowing)));
}

/** A bend can be shorter than a step, so its speed bounds the whole step astride it, and the next place on each side. */
function boundsAbout(places: readonly Place[], setting: Setting): number[] {
  const bounds = places.map(() => setting.feed);
  places.forEach(({ length, curvature }, i) => {
    const speed = speedForNormalAcceleration(curvature, setting);
    if (speed >= setting.feed) return;
    for (const way of [-1, 1]) {
      for (let k = i + way; k >= 0 && k < places.length; k += way) {
        bounds[k] = Math.min(bounds[k], speed);
        if (Math.abs(places[k].length - length) > (speed * setting.period) / 2) break;
      }
    }
  });
  return bounds;
}

/** Section 3.3: the curvature comes from the curve's derivatives. */
export const curvatureFeed: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'normalAcceleration'],
  schedule(track: Spline, setting: Setting): Steps {
    const places = placesWithPeaks(track, setting.feed * setting.period);
    const law = lawFor(places, setting);
    const bounds = boundsAbout(places, setting);
    const caps = places.map(({ length, curvature }, i) => ({ length, speed: Math.min(law(curvature), bounds[i]) }));
    return stepsUnder(caps, setting);
  },
};

/** Section 3.2: it comes from the points already passed, so it is a step late, and can miss a short bend. */
export const differenceFeed: Scheduler = {
  claims: ['feed', 'tangentialAcceleration'],
  schedule(track: Spline, setting: Setting): Steps {
    const law = lawFor(placesAlong(track), setting);
    const caps: Cap[] = [];
    let points: Vector[] = [];
    for (let length = 0; length < track.length;) {
      points = [...points.slice(-2), track.pointAt(track.parameterAt(length))];
      const speed = law(points.length === 3 ? curvatureByDifferences(points) : 0);
      caps.push({ length, speed });
      length += Math.min(speed * setting.period, track.length / MIN_PLACES);
    }
    return stepsUnder([...caps, { length: track.length, speed: 0 }], setting);
  },
};
