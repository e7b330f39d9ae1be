// A curve's bends, for the schedulers that slow down in them.
import type { Spline } from './spline.ts';

const SAMPLES_BETWEEN_STATIONS = 4;
/** The curvature can jump at a break, so it is also taken this share of the way back to the station before. */
const JUST_BEFORE = 1e-9;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
const GOLDEN_STEPS = 30;
/** A smaller rise is rounding, as along a circle. */
const PEAK_SHARE = 1e-6;

export interface Place {
  readonly parameter: number;
  /** mm from the curve's start. */
  readonly length: number;
  /** 1/mm. */
  readonly curvature: number;
}

export function placeAt(curve: Spline, parameter: number): Place {
  return { parameter, length: curve.lengthAt(parameter), curvature: curve.curvatureAt(parameter) };
}

/** From end to end, about `spacing` mm apart at most, closer in bends, and on both sides of each break. */
export function placesAlong(curve: Spline, spacing = Infinity): Place[] {
  const { parameters, lengths } = curve.arcLength;
  const breaks = new Set(curve.breaks.slice(1, -1));
  const places: Place[] = [];
  for (let station = 0; station + 1 < parameters.length; station++) {
    const [from, to] = [parameters[station], parameters[station + 1]];
    const count = Math.max(SAMPLES_BETWEEN_STATIONS, Math.ceil((lengths[station + 1] - lengths[station]) / spacing));
    for (let i = 0; i < count; i++) places.push(placeAt(curve, from + ((to - from) * i) / count));
    if (breaks.has(to)) places.push(placeAt(curve, to - JUST_BEFORE * (to - from)));
  }
  return [...places, placeAt(curve, curve.end)];
}

/** The local maxima of the curvature between the ends. A level top, such as an arc, gives both of its ends. */
export function curvaturePeaks(curve: Spline, places = placesAlong(curve)): Place[] {
  const isAbove = (a: Place, b: Place): boolean => a.curvature > b.curvature * (1 + PEAK_SHARE);
  const peaks: Place[] = [];
  /** Where the curvature last rose, unless it has fallen since. */
  let top: number | undefined = 0;
  for (let i = 1; i <= places.length; i++) {
    if (i < places.length && isAbove(places[i], places[i - 1])) top = i;
    else if (top !== undefined && (i === places.length || isAbove(places[i - 1], places[i]))) {
      const ends = [...new Set([top, i - 1])].filter((end) => end > 0 && end < places.length - 1);
      peaks.push(...ends.map((end) => (top === i - 1 ? refinePeak(curve, places, end) : places[end])));
      top = undefined;
    }
  }
  return peaks;
}

/** `placesAlong`, with the peaks among them in order. */
export function placesWithPeaks(curve: Spline, spacing = Infinity): Place[] {
  const places = placesAlong(curve, spacing);
  return [...places, ...curvaturePeaks(curve, places)].sort((a, b) => a.parameter - b.parameter);
}

/** Golden-section search between the sample's neighbours. */
function refinePeak(curve: Spline, places: readonly Place[], index: number): Place {
  let [low, high] = [places[index - 1].parameter, places[index + 1].parameter];
  for (let step = 0; step < GOLDEN_STEPS; step++) {
    const [early, late] = [high - GOLDEN_SHARE * (high - low), low + GOLDEN_SHARE * (high - low)];
    if (curve.curvatureAt(early) > curve.curvatureAt(late)) high = late;
    else low = early;
  }
  const found = placeAt(curve, (low + high) / 2);
  return found.curvature > places[index].curvature ? found : places[index];
}
