// The open program as the screen draws it: its path, and its speed over time.
import { scheduleProgram } from '../control/schedule.ts';
import type { Program } from '../gcode/program.ts';
import { findInterval, keyVertices } from '../geometry/polyline.ts';
import { slicePath, type ToolPath } from '../geometry/tool-path.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import type { Profile } from '../machine/profile.ts';
import { AS_PROGRAMMED, Route } from '../planner/route.ts';
import { positionIn, spanDuration, velocityIn } from '../planner/trajectory.ts';
import { toolSpeed } from '../planner/verifier/path.ts';
import type { PathPreview, TimingPreview } from './protocol/messages.ts';

/** A curve is drawn to within this many mm. */
const DRAWING_SLACK = 0.005;
const PIECES_AT_A_TIME = 5000;
/** A program with a fault may hold absurd curves, and is drawn only this far. */
const MAX_PATH_POINTS = 8_000_000;
/** Past this many samples, every other one is dropped. */
const MAX_TIMING_SAMPLES = 100_000;

function* pathsOf(route: Route, moveCount: number): Generator<ToolPath> {
  for (let from = 0; !route.hasFinished(moveCount, from);) {
    const to = route.reach(from, Infinity, PIECES_AT_A_TIME).distance;
    yield route.slice(from, to, AS_PROGRAMMED);
    route.forgetBefore(to);
    from = to;
  }
}

export function previewPath(program: Program, profile: Profile): PathPreview {
  const points = [...program.start];
  const distances = [0];
  const lines = [0];
  const rapids = [0];
  for (const path of program.moves.length > 0 ? pathsOf(new Route(program, profile), program.moves.length) : []) {
    for (let first = 0, end = 1; first < path.moves.length; first = end++) {
      while (path.moves[end] === path.moves[first]) end++;
      const { line, feed } = program.moves[path.moves[first]];
      const vertices =
        end === first + 1
          ? [1]
          : keyVertices(slicePath(path, path.distances[first], path.distances[end]), DRAWING_SLACK).slice(1);
      for (const vertex of vertices) {
        points.push(...path.points.subarray(3 * (first + vertex), 3 * (first + vertex) + 3));
        distances.push(path.distances[first + vertex]);
        lines.push(line);
        rapids.push(Number(feed === Infinity));
      }
    }
    if (distances.length > MAX_PATH_POINTS && program.findings.some(({ severity }) => severity === 'fault')) break;
  }
  return {
    points: new Float32Array(points),
    distances: new Float64Array(distances),
    lines: new Uint32Array(lines),
    rapids: new Uint8Array(rapids),
  };
}

interface Sample {
  readonly time: number;
  readonly wait: number;
  readonly distance: number;
  readonly speed: number;
  readonly feed: number;
}

export function previewTiming(
  program: Program,
  profile: Profile,
  onProgress: (fraction: number) => void,
): { timing: TimingPreview; cycleTime: number; fallbacks: number } {
  const kinematics = kinematicsOf(profile);
  let samples: Sample[] = [];
  /** Samples in motion lie at least this far apart in time. */
  let spacing = 0;
  let standing: Sample = { time: 0, wait: 0, distance: 0, speed: 0, feed: NaN };
  let fallbacks = 0;

  for (const { start, end, window, reason } of scheduleProgram(program, profile)) {
    if (window === undefined) {
      samples.push(standing);
      standing = { ...standing, time: end, wait: standing.wait + (reason === 'wait' ? end - start : 0) };
      continue;
    }
    const { trajectory, distances, path } = window.stretch;
    for (let span = 0, time = start; span < window.keptSpans; time += spanDuration(trajectory, span++)) {
      if (time < (samples.at(-1)?.time ?? -Infinity) + spacing) continue;
      const speed = toolSpeed(kinematics, positionIn(trajectory, span, 0), velocityIn(trajectory, span, 0));
      const feed = path.feeds[findInterval(path.distances, distances[span])];
      samples.push({
        time,
        wait: standing.wait,
        distance: distances[span],
        speed,
        feed: feed === Infinity ? NaN : feed,
      });
    }
    standing = { ...standing, time: end, distance: distances[window.keptSpans] };
    if (samples.length > MAX_TIMING_SAMPLES) {
      samples = samples.filter((_, index) => index % 2 === 0);
      spacing = end / samples.length;
    }
    if (window.fallback) fallbacks++;
    onProgress(path.moves[findInterval(path.distances, standing.distance)] / program.moves.length);
  }
  samples.push(standing);

  const timing = {
    times: Float64Array.from(samples, (sample) => sample.time),
    waits: Float64Array.from(samples, (sample) => sample.wait),
    distances: Float64Array.from(samples, (sample) => sample.distance),
    speeds: Float32Array.from(samples, (sample) => sample.speed),
    feeds: Float32Array.from(samples, (sample) => sample.feed),
  };
  return { timing, cycleTime: standing.time, fallbacks };
}
