// A rough cycle time: the speed model over the whole program, corrected by how it differs from the real planner on a
// spread of short excerpts.
import type { Program } from '../../gcode/program.ts';
import { lookUp } from '../../geometry/polyline.ts';
import type { Profile } from '../../machine/profile.ts';
import { inPathUnits } from '../../machine/rotary.ts';
import { limitsOfJoint, profileForProgram } from '../../planner/limits.ts';
import { Route } from '../../planner/route.ts';
import { scheduleProgram } from '../job/schedule.ts';
import { Excerpts } from './excerpt.ts';
import { isMotion, modelProgram, type MotionPart, type Part } from './model-program.ts';

/** The excerpts make up about this share of the motion, within these bounds on their number. */
const SAMPLED_SHARE = 0.1;
/** An excerpt is long beside its ramps from and to rest, which hide the corners that they cover. */
const MIN_EXCERPT_SECONDS = 1;
const RAMPS_PER_EXCERPT = 16;
const MIN_EXCERPTS = 16;
const MAX_EXCERPTS = 48;
/** mm. */
const MIN_EXCERPT_LENGTH = 0.001;
/** Steps of this fraction fall evenly into any interval, so that excerpts keep in step with no repeating pattern. */
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** The job's parts in order, for a program without faults. Their seconds add up to the rough cycle time. */
export function estimateProgram(program: Program, machine: Profile): Part[] {
  const profile = profileForProgram(machine, program);
  const parts = modelProgram(program, profile);
  const motion = parts.filter(isMotion);
  const errorSeconds = estimateError(motion, program, profile);
  // The model is mostly wrong about the time lost to ramps and corners, so that is where the correction goes.
  const lostSeconds = motion.reduce((sum, part) => sum + part.seconds - part.leastSeconds, 0);
  const factor = lostSeconds > 0 ? Math.max(0, 1 + errorSeconds / lostSeconds) : 1;
  // What is left over comes from short cuts through a loose tolerance, which save time at any speed.
  const shortening = 1 + Math.min(0, errorSeconds + lostSeconds) / (secondsOf(motion) - lostSeconds);
  for (const part of motion) {
    part.seconds = shortening * (part.leastSeconds + factor * (part.seconds - part.leastSeconds));
    part.leastSeconds *= shortening;
    part.feedSeconds *= shortening;
  }
  return parts;
}

export function secondsOf(parts: readonly Part[]): number {
  return parts.reduce((sum, part) => sum + part.seconds, 0);
}

/** From rest to the top speed of the joint that takes longest over it. */
function longestRampSeconds({ joints }: Profile): number {
  const limits = joints.map((joint) => limitsOfJoint(joint, Infinity));
  return Math.max(...limits.map(({ velocity, acceleration, jerk }) => velocity / acceleration + acceleration / jerk));
}

/** How much longer the planner's motion would take than the model's. */
function estimateError(motion: readonly MotionPart[], program: Program, profile: Profile): number {
  const times = [0];
  for (const part of motion) times.push(times[times.length - 1] + part.seconds);
  const distances = [0, ...motion.map((part) => part.endDistance)];
  const total = times[motion.length];
  const excerptSeconds = Math.max(MIN_EXCERPT_SECONDS, RAMPS_PER_EXCERPT * longestRampSeconds(profile));
  const wanted = Math.round((SAMPLED_SHARE * total) / excerptSeconds);
  const count = total <= MIN_EXCERPTS * excerptSeconds ? 1 : Math.min(MAX_EXCERPTS, Math.max(MIN_EXCERPTS, wanted));
  const seconds = count === 1 ? total : excerptSeconds;
  const excerpts = new Excerpts(new Route(program, profile), program.moves.length);
  const pathProfile = inPathUnits(profile);
  let error = 0;
  for (let index = 0; index < count && total > 0; index++) {
    const start = (index * total) / count + ((0.5 + index * GOLDEN_FRACTION) % 1) * (total / count - seconds);
    const [from, to] = [lookUp(times, distances, start), lookUp(times, distances, start + seconds)];
    // So short a piece is crawled along at its feed, which the model knows.
    if (to - from < MIN_EXCERPT_LENGTH) continue;
    const excerpt = excerpts.between(from, to);
    let plannedSeconds = 0;
    for (const slot of scheduleProgram(excerpt, pathProfile)) if (slot.window) plannedSeconds += slot.end - slot.start;
    error += ((plannedSeconds - secondsOf(modelProgram(excerpt, pathProfile))) * total) / (count * seconds);
  }
  return error;
}
