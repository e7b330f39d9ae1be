// Guo, Wu, Yang and others, 2021: linear ramps under the critical constraint curve (CCC), and the two schedulers that
// the paper measures it against, which run each sub-curve at the least speed that any of it allows.
//
// Invariant: the CCC lies under C1 all along its sub-curve, and its sides are the curves of full braking and of full
// acceleration. So a tool that is no faster than its floor between B1 and B2 is under it everywhere.
import type { Spline } from '../../nurbs/spline.ts';
import { scanBothWays, segmentPhases, stepsOf, tangentialLimits, type Phase } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Scheduler } from '../../stages.ts';
import {
  byCurvatureThreshold,
  byFeedThreshold,
  byMonotonicity,
  subCurvesOf,
  type Division,
  type SubCurve,
} from './sub-curves.ts';

/** From `from` to `to` mm along the track, the speed may not pass `speed`. */
export interface Floor {
  readonly from: number;
  readonly to: number;
  readonly speed: number;
}

type Principle = (subCurve: SubCurve, setting: Setting) => Floor;

export function minimumConstraint(subCurve: SubCurve): Floor {
  const speed = subCurve.reduce((least, sample) => Math.min(least, sample.speed), Infinity);
  return { from: subCurve[0].length, to: subCurve[subCurve.length - 1].length, speed };
}

/**
 * Equations 7, 10 and 17: the floor runs from B1, where the critical braking curve meets it, to B2. It also covers half
 * a step each side of the lowest point, since the setpoints would skip a dip that is shorter than a period.
 */
export function criticalConstraint(subCurve: SubCurve, { tangentialAcceleration, period }: Setting): Floor {
  const whole = minimumConstraint(subCurve);
  const { speed } = whole;
  let [from, to] = [Infinity, -Infinity];
  for (const sample of subCurve) {
    const rampLength = (sample.speed ** 2 - speed ** 2) / (2 * tangentialAcceleration);
    const margin = rampLength > 0 ? rampLength : (-speed * period) / 2;
    [from, to] = [Math.min(from, sample.length + margin), Math.max(to, sample.length - margin)];
  }
  return { from: Math.max(from, whole.from), to: Math.min(to, whole.to), speed };
}

/**
 * The look-ahead, and section 2.3: between two floors the tool speeds up to C or A and slows again, and where there is
 * no room to reach a floor its points fall together. A gap between floors is one segment, so that a ramp runs on
 * through the join of two sub-curves.
 */
export function phasesUnder(floors: readonly Floor[], length: number, setting: Setting, jerk = Infinity): Phase[] {
  const limits = { ...tangentialLimits(setting), jerk };
  const places = [0, ...floors.flatMap(({ from, to }) => [from, to]), length];
  const lengths = places.slice(1).map((to, i) => Math.max(0, to - places[i]));
  const speeds = scanBothWays([0, ...floors.flatMap(({ speed }) => [speed, speed]), 0], lengths, limits);
  return lengths.flatMap((segment, i) => {
    const velocity = i % 2 ? floors[(i - 1) / 2].speed : limits.velocity;
    return segment > 0 ? segmentPhases(places[i], segment, speeds[i], speeds[i + 1], { ...limits, velocity }) : [];
  });
}

function schedulerOf(division: Division, principle: Principle, limitsJerk = false): Scheduler {
  return {
    claims: [
      'feed',
      'tangentialAcceleration',
      'normalAcceleration',
      'chordTolerance',
      ...(limitsJerk ? ['tangentialJerk' as const] : []),
    ],
    schedule(track: Spline, setting) {
      const floors = subCurvesOf(track, division, setting)
        .map((subCurve) => principle(subCurve, setting))
        .filter(({ speed }) => speed < setting.feed);
      const jerk = limitsJerk ? setting.tangentialJerk : Infinity;
      return stepsOf(phasesUnder(floors, track.length, setting, jerk), track.length, setting.period);
    },
  };
}

export const guo = schedulerOf(byMonotonicity, criticalConstraint);
/** The end of section 2.3: an S-curve that leaves a floor gains speed more slowly than the CCC, and so stays under it. */
export const guoSCurve = schedulerOf(byMonotonicity, criticalConstraint, true);
/** The paper's CFTM, after Jia and others. */
export const feedThreshold = schedulerOf(byFeedThreshold, minimumConstraint);
export const feedThresholdCcc = schedulerOf(byFeedThreshold, criticalConstraint);
/** The paper's CTM, after Bardine and Annoni. */
export const curvatureThreshold = schedulerOf(byCurvatureThreshold, minimumConstraint);
export const curvatureThresholdCcc = schedulerOf(byCurvatureThreshold, criticalConstraint);
