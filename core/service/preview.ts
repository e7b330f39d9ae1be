// The open program as the screen draws it: its path, and its speed over time.
import { estimateProgram, secondsOf } from '../control/estimate/estimate.ts';
import { sectionsOf } from '../control/estimate/sections.ts';
import { scheduleProgram } from '../control/job/schedule.ts';
import { isRefused, type Program } from '../gcode/program.ts';
import type { WorkOffsets } from '../gcode/start.ts';
import { findInterval, keyVertices } from '../geometry/polyline.ts';
import { pointOf, POSE_SIZE, ROTARY } from '../geometry/pose.ts';
import { slicePath, toolShareOf, type ToolPath } from '../geometry/tool-path.ts';
import { AXES } from '../geometry/vector.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import type { Profile } from '../machine/profile.ts';
import { hasRotary, millimetresPerDegree } from '../machine/rotary.ts';
import { profileForProgram } from '../planner/limits.ts';
import { rapidSpeedOf } from '../planner/move-path.ts';
import { Route } from '../planner/route.ts';
import { positionIn, spanDuration, velocityIn } from '../planner/trajectory.ts';
import { toolSpeed } from '../planner/verifier/tool-motion.ts';
import { bindingLimitIn } from './analysis/binding-limit.ts';
import type { PathPoints, PathPreview, TimingPreview } from './protocol/messages.ts';
import { indexPath } from './protocol/path-index.ts';
import { TimingRecorder } from './timing-recorder.ts';
import { rotaryZeroOf, wrapPath } from './wrapped-path.ts';

/** A curve is drawn to within this many mm. */
const DRAWING_SLACK = 0.005;
/** A program with a fault may hold absurd curves, and is drawn only this far. */
const MAX_PATH_POINTS = 8_000_000;

/** Room for this many points, with those of `old` in it. */
function makeRoom(count: number, old?: PathPoints): PathPoints {
  const preview = {
    points: new Float32Array(3 * count),
    distances: new Float64Array(count),
    lines: new Uint32Array(count),
    rapids: new Uint8Array(count),
  };
  if (old) for (const name of ['points', 'distances', 'lines', 'rapids'] as const) preview[name].set(old[name]);
  return preview;
}

export function previewPath(
  program: Program,
  profile: Profile,
  offsets: WorkOffsets,
  onSection?: (path: ToolPath) => void,
): PathPreview {
  const { moves, known } = program;
  const { lines } = moves;
  let preview = makeRoom(moves.length + 1);
  preview.points.set(pointOf(program.start));
  const rotaryZero = hasRotary(profile) ? rotaryZeroOf(program, offsets) : undefined;
  const angles = [program.start[ROTARY]];
  let count = 1;
  let knownDistance = 0;
  for (const { path } of moves.length > 0 ? sectionsOf(new Route(program, profile), moves.length, 0) : []) {
    onSection?.(path);
    for (let first = 0, end = 1; first < path.moves.length; first = end++) {
      const move = path.moves[first];
      while (path.moves[end] === move) end++;
      if (known && move < known.moves) knownDistance = path.distances[end];
      const vertices =
        end === first + 1
          ? [1]
          : keyVertices(slicePath(path, path.distances[first], path.distances[end]), DRAWING_SLACK).slice(1);
      for (const vertex of vertices) {
        if (count === preview.lines.length) preview = makeRoom(Math.ceil(1.5 * count), preview);
        for (const axis of AXES) preview.points[3 * count + axis] = path.points[POSE_SIZE * (first + vertex) + axis];
        if (rotaryZero) angles.push(path.points[POSE_SIZE * (first + vertex) + ROTARY] / millimetresPerDegree(profile));
        preview.distances[count] = path.distances[first + vertex];
        preview.lines[count] = lines[move];
        preview.rapids[count++] = Number(moves.feedAt(move) === Infinity);
      }
    }
    if (count > MAX_PATH_POINTS && isRefused(program.findings)) break;
  }
  const flat = {
    points: preview.points.subarray(0, 3 * count),
    distances: preview.distances.subarray(0, count),
    lines: preview.lines.subarray(0, count),
    rapids: preview.rapids.subarray(0, count),
  };
  const points = rotaryZero ? wrapPath(flat, angles, rotaryZero) : flat;
  const drawn = { ...points, ...indexPath(points) };
  return known ? { ...drawn, knownDistance: Float64Array.of(knownDistance) } : drawn;
}

/** Serves until `previewTiming` is done. */
export function roughTiming(program: Program, profile: Profile): { timing: TimingPreview; cycleTime: number } {
  const parts = estimateProgram(program, profile);
  const recorder = new TimingRecorder();
  let distance = 0;
  for (const part of parts) {
    if (part.kind === 'wait') {
      recorder.stand(part.seconds, true);
      continue;
    }
    const { kind, seconds, endDistance, toolLength, feedSeconds, leastSeconds } = part;
    const length = endDistance - distance;
    const feed = kind === 'rapid' ? Infinity : toolLength / feedSeconds;
    recorder.move({ seconds, endDistance, startSpeed: toolLength / seconds, feed, rapidSpeed: length / leastSeconds });
    distance = endDistance;
  }
  return { timing: recorder.finish(), cycleTime: secondsOf(parts) };
}

/** One span may cover many moves in a line, of which only some ignore the overrides. */
function lockedShareOf({ moves }: Program, path: ToolPath, from: number, to: number): number {
  if (moves.traitRuns.locks.length === 0 || to <= from) return 0;
  let locked = 0;
  for (
    let piece = findInterval(path.distances, from);
    piece < path.moves.length && path.distances[piece] < to;
    piece++
  ) {
    if (moves.traitsAt(path.moves[piece]).lock === 'none') continue;
    locked += Math.min(to, path.distances[piece + 1]) - Math.max(from, path.distances[piece]);
  }
  return locked / (to - from);
}

export function previewTiming(
  program: Program,
  profile: Profile,
  onProgress: (fraction: number) => void,
): { timing: TimingPreview; cycleTime: number; fallbacks: number } {
  const kinematics = kinematicsOf(profile);
  const limits = profileForProgram(profile, program);
  const recorder = new TimingRecorder();
  let cycleTime = 0;
  let fallbacks = 0;

  for (const { start, end, window, reason } of scheduleProgram(program, profile)) {
    cycleTime = end;
    if (window === undefined) {
      recorder.stand(end - start, reason === 'wait');
      continue;
    }
    const { trajectory, distances, path } = window.stretch;
    for (let span = 0; span < window.keptSpans; span++) {
      const piece = findInterval(path.distances, (distances[span] + distances[span + 1]) / 2);
      const feed = path.feeds[piece];
      const seconds = spanDuration(trajectory, span);
      const shareOfFeed = (distances[span + 1] - distances[span]) / seconds / feed;
      recorder.move({
        seconds,
        lockedShare: lockedShareOf(program, path, distances[span], distances[span + 1]),
        limit: bindingLimitIn(trajectory, span, shareOfFeed, limits),
        endDistance: distances[span + 1],
        startSpeed: toolSpeed(kinematics, positionIn(trajectory, span, 0), velocityIn(trajectory, span, 0)),
        feed: feed === Infinity ? feed : feed * toolShareOf(path, piece, piece + 1),
        rapidSpeed: feed === Infinity ? rapidSpeedOf(program.moves.get(path.moves[piece]), profile) : NaN,
      });
    }
    if (window.fallback) fallbacks++;
    onProgress(path.moves[findInterval(path.distances, distances[window.keptSpans])] / program.moves.length);
  }
  return { timing: recorder.finish(), cycleTime, fallbacks };
}
