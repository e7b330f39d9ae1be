// Park, 2004, section 2.2: steps at the feed, each shortened until its chord error is within one length unit.
//
// Invariant: a step no faster than every cap that it touches keeps within the unit. Equation 8 takes the parameter as
// proportional to the length over a step, which uneven weights belie, so this works in lengths throughout.
import { cross, dot, lengthOf, radiansBetween, subtract } from '../../../geometry/vector.ts';
import { curvaturePeaks, placesAlong, type Place } from '../../nurbs/curvature.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';

/** Equation 10 is exact only on a circle, so it is repeated. It aims at this share of the unit, so as to get under it. */
const AIM = 0.999;
const MAX_CORRECTIONS = 20;
const SHARES_BEHIND = Array.from({ length: 9 }, (_, i) => i / 8);
/** A track whose bends all cost less than this share of the unit need not be stepped through. */
const GENTLE = 0.5;

/** The most speed between two lengths along the track. */
export interface Cap {
  readonly from: number;
  readonly to: number;
  readonly speed: number;
}

/** Of the step between two lengths: at its middle (equation 7), and at that of each arc if it bends both ways. */
export function chordErrorOf(track: Spline, from: number, to: number): number {
  const [start, end] = [from, to].map((length) => track.derivativesAt(track.parameterAt(length), 2));
  const chord = subtract(end[0], start[0]);
  const errorAt = (share: number): number => {
    const offset = subtract(track.pointAt(track.parameterAt(from + share * (to - from))), start[0]);
    return lengthOf(chord) > 0 ? lengthOf(cross(offset, chord)) / lengthOf(chord) : lengthOf(offset);
  };
  // Equation 11, without the part of C'' that lies along the curve and says nothing of the way it bends.
  if (dot(cross(start[1], start[2]), cross(end[1], end[2])) >= 0) return errorAt(0.5);
  const [startSlope, endSlope] = [start, end].map(([, tangent]) => radiansBetween(tangent, chord));
  const inflection = startSlope / (startSlope + endSlope) || 0.5;
  return Math.max(errorAt(inflection / 2), errorAt(0.5), errorAt((1 + inflection) / 2));
}

/** The caps that are below the feed, in the order of their starts. */
export function chordCaps(track: Spline, { feed, period, chordTolerance }: Setting): Cap[] {
  const places = placesAlong(track);
  const peaks = curvaturePeaks(track, places);
  const errorOfBend = ({ curvature }: Place): number => (curvature * (feed * period) ** 2) / 8;
  if ([...places, ...peaks].every((place) => errorOfBend(place) < GENTLE * chordTolerance)) return [];

  /** Of the step that has the share `behind` of itself before `length`. */
  const capAt = (length: number, behind: number): Cap => {
    let speed = feed;
    for (let i = 0; ; i++) {
      const step = speed * period;
      const [from, to] = [Math.max(0, length - behind * step), Math.min(track.length, length + (1 - behind) * step)];
      const error = chordErrorOf(track, from, to);
      if (error <= chordTolerance || i === MAX_CORRECTIONS) return { from, to, speed };
      speed = ((to - from) / period) * Math.sqrt((AIM * chordTolerance) / error);
    }
  };
  // The second stage's steps fall elsewhere than these, which the paper leaves out. So steps are also slid over each peak.
  const caps = peaks.flatMap(({ length }) => SHARES_BEHIND.map((behind) => capAt(length, behind)));
  for (let length = 0; length < track.length; length = caps[caps.length - 1].to) caps.push(capAt(length, 0));
  return caps.filter(({ speed }) => speed < feed).sort((a, b) => a.from - b.from);
}
