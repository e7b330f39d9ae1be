// Du's section 3.1: a track is split into blocks where its curvature peaks above the threshold of equation 10.
import { speedLimit } from '../../bend-limits.ts';
import { curvaturePeaks, placesAlong, type Place } from '../../nurbs/curvature.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';

/** Curvatures within this ratio are level, as along an arc or the spans of a helix. */
const LEVEL_RATIO = 1.01;

/** From `from` to `to` mm along the track, the speed may not pass `speed`. */
export interface Critical {
  readonly from: number;
  readonly to: number;
  readonly speed: number;
}

interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly least: number;
  readonly most: number;
}

/** Runs of whole spans whose curvature is level. */
function levelStretches({ breaks }: Spline, places: readonly Place[]): Stretch[] {
  const isLevel = ({ least, most }: Stretch): boolean => most <= LEVEL_RATIO * least;
  const stretches: Stretch[] = [];
  for (let span = 1, i = 0; span < breaks.length; span++) {
    const from = places[i].length;
    let [least, most] = [Infinity, 0];
    for (; i + 1 < places.length && places[i].parameter < breaks[span]; i++)
      [least, most] = [Math.min(least, places[i].curvature), Math.max(most, places[i].curvature)];
    const stretch = { from, to: places[i].length, least, most };
    const last = stretches.at(-1);
    const joined = last?.to === from && {
      from: last.from,
      to: stretch.to,
      least: Math.min(last.least, least),
      most: Math.max(last.most, most),
    };
    if (joined && isLevel(joined)) stretches[stretches.length - 1] = joined;
    else if (isLevel(stretch)) stretches.push(stretch);
  }
  return stretches;
}

/**
 * In order along the track, with the speeds of equation 14. Equation 11 (the curvature's slope is 0) holds all along an
 * arc, so the whole of one is critical; otherwise the tool would speed up between its ends.
 */
export function criticalsOf(track: Spline, setting: Setting): Critical[] {
  const places = placesAlong(track);
  const sorted = [
    ...levelStretches(track, places).map(({ from, to, most }) => ({ from, to, speed: speedLimit(most, setting) })),
    ...curvaturePeaks(track, places).map(({ length, curvature }) => {
      return { from: length, to: length, speed: speedLimit(curvature, setting) };
    }),
  ]
    .filter(({ speed }) => speed < setting.feed)
    .sort((a, b) => a.from - b.from || a.to - b.to);
  let reached = 0;
  return sorted.filter(({ from, to }) => {
    if (from < reached) return false;
    reached = to;
    return true;
  });
}
