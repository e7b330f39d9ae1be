// Heng (2008): three ways to give each segment its feed, on the one frame of S-curves between segments.
import { AXES } from '../../../geometry/vector.ts';
import type { Spline } from '../../nurbs/spline.ts';
import { stepsOf, tangentialLimits, type AxisLimits } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import { MethodRefusal, type Scheduler, type Steps } from '../../stages.ts';
import { checkpointsOf, type Checkpoint } from './checkpoints.ts';
import { jointConstraint, worstCaseFeed } from './constraints.ts';
import { modulate } from './modulation.ts';
import { cutsOf } from './segments.ts';
import { phasesOf, type Passage } from './transitions.ts';

/**
 * The tangential limits must lie below the joints', or nothing is left for the bends (section 5.3.1). The thesis's jerks,
 * 10,000 and 25,000 mm/s³, stand in this ratio.
 */
const JERK_SHARE = 0.4;
const ACCELERATION_SHARE = 0.5;
/** 1/mm, in the joints. A track that bends less needs nothing left. */
const STRAIGHT = 1e-9;

/** A track, ready to have its feeds chosen. */
export interface Layout {
  readonly checkpoints: readonly Checkpoint[];
  readonly limits: AxisLimits;
  /** The lengths at which segments meet, from 0 to the track's. */
  readonly ends: readonly number[];
  /** For each segment. */
  readonly worstCaseFeeds: readonly number[];
}

function limitsFor(checkpoints: readonly Checkpoint[], setting: Setting): AxisLimits {
  const isStraight = checkpoints.every(({ derivatives }) => derivatives[1].every((bend) => Math.abs(bend) < STRAIGHT));
  let { acceleration, jerk } = tangentialLimits(setting);
  for (const i of AXES) {
    const { maxAcceleration, maxJerk, drive } = setting.joints[i];
    const slope = checkpoints.reduce((most, { derivatives }) => Math.max(most, Math.abs(derivatives[0][i])), 0);
    const byDrive = drive ? (ACCELERATION_SHARE * (drive.limit - drive.friction)) / drive.inertia : Infinity;
    acceleration = Math.min(
      acceleration,
      Math.min(byDrive, (isStraight ? 1 : ACCELERATION_SHARE) * maxAcceleration) / slope,
    );
    jerk = Math.min(jerk, ((isStraight ? 1 : JERK_SHARE) * maxJerk) / slope);
  }
  // Equation 4.21.
  return { velocity: setting.topFeed, acceleration, jerk: Math.min(jerk, acceleration / setting.period) };
}

export function layoutOf(track: Spline, setting: Setting, cut = cutsOf): Layout {
  const checkpoints = checkpointsOf(track, setting);
  const limits = limitsFor(checkpoints, setting);
  const speeds = checkpoints.map((checkpoint) => worstCaseFeed(checkpoint, limits, setting));
  if (speeds.length < 2 || speeds.includes(0)) throw new MethodRefusal('no feed along this curve holds the limits');
  const cuts = cut(checkpoints, speeds, limits.jerk);
  const worstCaseFeeds = [0, ...cuts].map((first, k) =>
    speeds.slice(first, (cuts[k] ?? Infinity) + 1).reduce((least, speed) => Math.min(least, speed)),
  );
  return { checkpoints, limits, ends: [0, ...cuts.map((i) => checkpoints[i].length), track.length], worstCaseFeeds };
}

export function stepsThrough(passages: readonly Passage[], limits: AxisLimits, period: number): Steps {
  const phases = passages.flatMap((passage) => phasesOf(passage, limits));
  return stepsOf(phases, passages[passages.length - 1].to, period);
}

/** Section 5.3.1, after Weck and others. */
export function worstCaseSteps({ ends, worstCaseFeeds, limits }: Layout, { period }: Setting): Steps {
  return stepsThrough(modulate(ends, worstCaseFeeds, limits), limits, period);
}

/** Section 5.3.2. */
export function heuristicSteps({ checkpoints, ends, limits }: Layout, setting: Setting): Steps {
  const desired = ends.slice(1).map(() => setting.topFeed);
  return stepsThrough(
    modulate(ends, desired, limits, jointConstraint(checkpoints, limits, setting)),
    limits,
    setting.period,
  );
}

/** Chapter 4 alone: the programmed feed wherever the segments leave room for it, whatever the bends. */
export const multiSegment: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule(track, setting) {
    const limits = tangentialLimits(setting);
    const checkpoints = checkpointsOf(track, setting);
    const cuts = cutsOf(
      checkpoints,
      checkpoints.map(() => setting.feed),
      limits.jerk,
    );
    const ends = [0, ...cuts.map((i) => checkpoints[i].length), track.length];
    return stepsThrough(
      modulate(
        ends,
        ends.slice(1).map(() => setting.feed),
        limits,
      ),
      limits,
      setting.period,
    );
  },
};

/** It cannot claim the joints: the tool enters a slow segment at the mean of two feeds, which is above that one's limit. */
export const worstCase: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule: (track, setting) => worstCaseSteps(layoutOf(track, setting), setting),
};

export const heuristic: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk', 'joints'],
  schedule: (track, setting) => heuristicSteps(layoutOf(track, setting), setting),
};
