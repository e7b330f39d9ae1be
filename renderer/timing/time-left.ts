import type { JobProgress, MachineStatus } from '../../core/control/status.ts';
import { findInterval } from '../../core/geometry/polyline.ts';
import type { TimingPreview } from '../../core/service/protocol/messages.ts';

type Progress = Pick<JobProgress, 'distance' | 'waited'>;
type Overrides = Pick<MachineStatus, 'feedPercent' | 'rapidPercent'>;

/** A planned speed this close to the programmed feed is held there by the feed, not by the machine. */
const AT_FEED = 0.98;

/** The value of `valueOf` where the path has come `distance` mm. */
function interpolate({ distances }: TimingPreview, distance: number, valueOf: (sample: number) => number): number {
  const last = distances.length - 1;
  if (last < 0) return 0;
  if (distance <= distances[0]) return valueOf(0);
  if (distance >= distances[last]) return valueOf(last);
  const before = findInterval(distances, distance);
  const after = before + 1;
  const share = (distance - distances[before]) / (distances[after] - distances[before]);
  return valueOf(before) + share * (valueOf(after) - valueOf(before));
}

/** Where the job is on the plan's own clock. Distance alone cannot tell how much of a dwell is done. */
export function plannedSecondsAt(timing: TimingPreview, { distance, waited }: Progress): number {
  return interpolate(timing, distance, (sample) => timing.times[sample] - timing.waits[sample]) + waited;
}

/**
 * Seconds of motion up to each sample under overrides above 0. They change the programmed feed and the rapids' top
 * speed, so a stretch that the machine's limits already hold below the new speed takes the time it did. `topSpeed` is
 * in mm/s.
 */
export function motionSecondsUnder(timing: TimingPreview, overrides: Overrides, topSpeed: number): Float64Array {
  const { times, waits, distances, feeds, rapidTimes, leastRapidTimes, lockedTimes } = timing;
  const factor = overrides.feedPercent / 100;
  const seconds = new Float64Array(times.length);
  for (let sample = 1; sample < times.length; sample++) {
    const planned = times[sample] - waits[sample] - (times[sample - 1] - waits[sample - 1]);
    const length = distances[sample] - distances[sample - 1];
    const feed = Number.isNaN(feeds[sample - 1]) ? Infinity : feeds[sample - 1];
    let taken = planned;
    if (factor < 1) {
      taken = Math.max(planned, length / (factor * feed));
    } else if (factor > 1 && length >= AT_FEED * feed * planned) {
      taken = Math.min(planned, Math.max(planned / factor, length / topSpeed));
    }
    const slowedRapids = (leastRapidTimes[sample] - leastRapidTimes[sample - 1]) / (overrides.rapidPercent / 100);
    if (overrides.rapidPercent < 100)
      taken += Math.max(0, slowedRapids - (rapidTimes[sample] - rapidTimes[sample - 1]));
    const lockedShare = planned > 0 ? (lockedTimes[sample] - lockedTimes[sample - 1]) / planned : 0;
    seconds[sample] = seconds[sample - 1] + lockedShare * planned + (1 - lockedShare) * taken;
  }
  return seconds;
}

/** Until the end, or another `goal`. `motionSeconds` is from motionSecondsUnder. Waits follow no override. */
export function secondsLeft(
  timing: TimingPreview,
  motionSeconds: Float64Array,
  progress: Progress,
  goal: Progress = { distance: Infinity, waited: timing.waits.at(-1) ?? 0 },
): number {
  const movedAt = ({ distance }: Progress): number => interpolate(timing, distance, (sample) => motionSeconds[sample]);
  return Math.max(0, movedAt(goal) - movedAt(progress)) + Math.max(0, goal.waited - progress.waited);
}
