// Du, Huang and Zhu, 2015: an S-curve from each critical point of the curvature to the next.
//
// Invariant: every block starts and ends on a period, without acceleration, at a speed that its critical point allows
// and that both of its neighbours have room to reach. The bends between two critical points limit nothing.
import type { Spline } from '../../nurbs/spline.ts';
import { highestFitting, scanBothWays, tangentialLimits } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Scheduler } from '../../stages.ts';
import { criticalsOf } from './critical-points.ts';
import { wholeRamp, type Block } from './profiles.ts';
import { exactSteps, roundedSteps, sumOf } from './round-off.ts';

/** mm. Critical points nearer together are one. */
const SAME_PLACE = 1e-6;

export interface TrackBlock extends Block {
  readonly feed: number;
}

/** Section 3.2. The scan measures ramps in whole periods, so that they still fit once they are rounded up. */
export function blocksOf(track: Spline, setting: Setting): TrackBlock[] {
  const caps = [0];
  const [lengths, feeds]: number[][] = [[], []];
  let reached = 0;
  const addJoin = (place: number, feed: number, cap: number): void => {
    if (place > reached + SAME_PLACE || (cap === 0 && reached === 0)) {
      lengths.push(place - reached);
      feeds.push(feed);
      caps.push(cap);
      reached = place;
    } else caps[lengths.length] = Math.min(caps[lengths.length], cap);
  };
  for (const { from, to, speed } of criticalsOf(track, setting)) {
    addJoin(from, setting.feed, speed);
    addJoin(to, speed, speed);
  }
  addJoin(track.length, setting.feed, 0);
  lengths[lengths.length - 1] += track.length - reached;

  const speeds = scanBothWays(caps, lengths, tangentialLimits(setting), (from, length, limits) => {
    const fits = (to: number): boolean => wholeRamp(from, to, limits, setting.period).length <= length;
    return from < limits.velocity ? highestFitting(from, limits.velocity, fits) : limits.velocity;
  });
  return lengths.map((length, i) => ({ length, from: speeds[i], to: speeds[i + 1], feed: feeds[i] }));
}

export const du: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule(track, setting) {
    // A block that cannot take up its round-off, at most half a step, hands it to the next.
    let owed = 0;
    const steps = blocksOf(track, setting).flatMap((planned, i, blocks) => {
      const block = { ...planned, length: planned.length + owed };
      const limits = { ...tangentialLimits(setting), velocity: planned.feed };
      const made =
        exactSteps(block, limits, setting.period) ??
        roundedSteps(block, limits, setting.period, i + 1 < blocks.length ? Math.round : Math.ceil);
      owed = block.length - sumOf(made);
      return made;
    });
    // The last block can only have gone too far, and shrinking every step breaks no limit.
    const landing = track.length / (track.length - owed);
    return Float64Array.from(steps, (step) => landing * step);
  },
};
