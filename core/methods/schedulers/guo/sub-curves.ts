// Guo's constraint curve C1 (equation 3), and the three ways in which the paper divides a track into sub-curves.
import { curvatureForChord, speedForChord, speedForNormalAcceleration } from '../../bend-limits.ts';
import { placeAt, placesWithPeaks, type Place } from '../../nurbs/curvature.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';

/** A dividing point is found to this many mm. */
const DIVIDING_MM = 1e-4;
/** Samples of C1 are added until neighbours are within this ratio, so that it cannot dip much between them. */
const SAMPLE_RATIO = 1.05;
const MAX_HALVINGS = 16;
/** A smaller change of C1 is rounding, as along a circle. */
const LEVEL_SHARE = 1e-6;

export interface Sample extends Place {
  /** C1, or the feed where that is less. */
  readonly speed: number;
}

/** Its samples, from end to end. The next sub-curve starts where it ends. */
export type SubCurve = readonly Sample[];

/** Divides one knot span. */
export type Division = (samples: readonly Sample[], sampleAt: SampleAt, setting: Setting) => SubCurve[];
type SampleAt = (parameter: number) => Sample;

export function constraintAt(curvature: number, setting: Setting): number {
  return Math.min(setting.feed, speedForChord(curvature, setting), speedForNormalAcceleration(curvature, setting));
}

/** Halves each gap between two samples that `differ`, down to the dividing distance. */
function refined(samples: readonly Sample[], sampleAt: SampleAt, differ: (a: Sample, b: Sample) => boolean): Sample[] {
  const all = [samples[0]];
  const fill = (a: Sample, b: Sample, halvings: number): void => {
    if (halvings < MAX_HALVINGS && b.length - a.length > DIVIDING_MM && differ(a, b)) {
      const middle = sampleAt((a.parameter + b.parameter) / 2);
      fill(a, middle, halvings + 1);
      fill(middle, b, halvings + 1);
    } else all.push(b);
  };
  for (let i = 1; i < samples.length; i++) fill(samples[i - 1], samples[i], 0);
  return all;
}

function splitWhere(samples: readonly Sample[], isDivide: (index: number) => boolean): SubCurve[] {
  const subCurves = [[samples[0]]];
  for (let i = 1; i < samples.length; i++) {
    subCurves[subCurves.length - 1].push(samples[i]);
    if (i + 1 < samples.length && isDivide(i)) subCurves.push([samples[i]]);
  }
  return subCurves;
}

function byClass(classOf: (sample: Sample, setting: Setting) => number): Division {
  return (coarse, sampleAt, setting) => {
    const differ = (a: Sample, b: Sample): boolean => classOf(a, setting) !== classOf(b, setting);
    const samples = refined(coarse, sampleAt, differ);
    return splitWhere(samples, (i) => differ(samples[i - 1], samples[i]));
  };
}

/** Where C1 crosses the feed. */
export const byFeedThreshold = byClass(({ speed }, { feed }) => (speed < feed ? 1 : 0));

/** Where the curvature crosses the most that the feed allows, and each doubling of that. */
export const byCurvatureThreshold = byClass(({ curvature }, setting) => {
  const threshold = Math.min(curvatureForChord(setting), setting.normalAcceleration / setting.feed ** 2);
  return Math.max(0, Math.ceil(Math.log2(Math.min(curvature, 1 / setting.chordTolerance) / threshold)));
});

/** Where C1 crosses the feed, and where the curvature turns from rising to falling or back. */
export const byMonotonicity: Division = (span, sampleAt, setting) =>
  byFeedThreshold(span, sampleAt, setting).flatMap((samples) => {
    let trend = 0;
    const trends = samples.slice(1).map(({ speed }, i) => {
      const change = speed - samples[i].speed;
      return (trend = Math.abs(change) > LEVEL_SHARE * speed ? Math.sign(change) : trend);
    });
    return splitWhere(samples, (i) => trends[i - 1] * trends[i] < 0);
  });

/** Every knot divides too: tables 2 and 3 count one sub-curve for each knot span before any dividing. */
export function subCurvesOf(track: Spline, division: Division, setting: Setting): SubCurve[] {
  const sampleOf = (place: Place): Sample => ({ ...place, speed: constraintAt(place.curvature, setting) });
  const sampleAt: SampleAt = (parameter) => sampleOf(placeAt(track, parameter));
  const spans: Sample[][] = [[]];
  for (const place of placesWithPeaks(track)) {
    if (place.parameter >= track.breaks[spans.length] && spans.length < track.beziers.length) spans.push([]);
    spans[spans.length - 1].push(sampleOf(place));
  }
  const differ = (a: Sample, b: Sample): boolean =>
    Math.max(a.speed, b.speed) > SAMPLE_RATIO * Math.min(a.speed, b.speed);
  return spans.flatMap((span) => division(refined(span, sampleAt, differ), sampleAt, setting));
}
