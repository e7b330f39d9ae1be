// Heng (2008) plans the segments that its designer drew. A program's curves are cut as it comes: a ramp must fit within two
// segments, so short ones would make the tool crawl, and one tight bend would slow the whole of a long one.
import type { Checkpoint } from './checkpoints.ts';

/** Of the length that a ramp from rest to the segment's speed takes. */
const MIN_LENGTH_SHARE = 0.25;
/** A span is cut where the speed within reach has changed by this factor. */
const SPEED_RATIO = 3;

/** The length of a jerk-limited ramp between rest and a speed. */
function rampLengthTo(speed: number, jerk: number): number {
  return speed * Math.sqrt(speed / jerk);
}

/** The checkpoints at which one segment ends and the next starts: the curve's breaks, where those suit its `speeds`. */
export function cutsOf(checkpoints: readonly Checkpoint[], speeds: readonly number[], jerk: number): number[] {
  const lengths = checkpoints.map(({ length }) => length);
  // Speeds stand as the lengths of their ramps, which change by at most a mm in each mm that the tool moves.
  const ramps = speeds.map((speed) => rampLengthTo(speed, jerk));
  const last = ramps.length - 1;
  for (let i = 1; i <= last; i++) ramps[i] = Math.min(ramps[i], ramps[i - 1] + lengths[i] - lengths[i - 1]);
  for (let i = last - 1; i >= 0; i--) ramps[i] = Math.min(ramps[i], ramps[i + 1] + lengths[i + 1] - lengths[i]);

  const cuts: number[] = [];
  let [start, least, most] = [0, Infinity, 0];
  for (let i = 0; i < last; i++) {
    [least, most] = [Math.min(least, ramps[i]), Math.max(most, ramps[i])];
    const isWanted = checkpoints[i].isBreak || most > SPEED_RATIO ** 1.5 * least;
    const hasRoom =
      lengths[i] - start > MIN_LENGTH_SHARE * least && lengths[last] - lengths[i] > MIN_LENGTH_SHARE * ramps[last];
    if (i === 0 || !isWanted || !hasRoom) continue;
    cuts.push(i);
    [start, least, most] = [lengths[i], ramps[i], ramps[i]];
  }
  return cuts;
}
