// A rotary job's path as it lies on the part, which turns about the line along X through the work zero.
import type { Program } from '../gcode/program.ts';
import type { WorkOffsets } from '../gcode/start.ts';
import { ROTARY, type Pose } from '../geometry/pose.ts';
import type { PathPoints } from './protocol/messages.ts';

const STEP_DEGREES = 3;
/** A job that turns further than this allows for is drawn in longer steps. */
const MAX_ADDED_POINTS = 2_000_000;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** The work zero in force where A first turns; undefined if it never does. */
export function rotaryZeroOf({ moves }: Program, offsets: WorkOffsets): Pose | undefined {
  const { low, high } = moves.boxAround(0, moves.length);
  if (moves.length === 0 || low[ROTARY] === high[ROTARY]) return undefined;
  for (const { fromAngle, toAngle, workSystem } of moves) if (fromAngle !== toAngle) return offsets[workSystem];
  return undefined;
}

/**
 * Takes A at each point, in machine degrees, and gives the path with the part standing at A0. As in ISO 841, A+ takes
 * the tool round the part from +Y towards +Z.
 */
export function wrapPath(path: PathPoints, angles: readonly number[], [, axisY, axisZ]: Pose): PathPoints {
  const turns = angles.map((angle, point) => (point === 0 ? 0 : Math.abs(angle - angles[point - 1])));
  const stepDegrees = Math.max(STEP_DEGREES, turns.reduce((sum, turn) => sum + turn) / MAX_ADDED_POINTS);
  const stepsTo = turns.map((turn) => Math.max(1, Math.ceil(turn / stepDegrees)));
  const count = stepsTo.reduce((sum, steps) => sum + steps);
  const wrapped = {
    points: new Float32Array(3 * count),
    distances: new Float64Array(count),
    lines: new Uint32Array(count),
    rapids: new Uint8Array(count),
    rotaryAxis: Float64Array.of(axisY, axisZ),
  };

  let index = 0;
  stepsTo.forEach((steps, to) => {
    const from = Math.max(0, to - 1);
    for (let step = 1; step <= steps; step++, index++) {
      const between = (start: number, end: number): number => start + (step / steps) * (end - start);
      const coordinate = (axis: number): number => between(path.points[3 * from + axis], path.points[3 * to + axis]);
      const [y, z] = [coordinate(1) - axisY, coordinate(2) - axisZ];
      const radians = RADIANS_PER_DEGREE * between(angles[from], angles[to]);
      wrapped.points[3 * index] = coordinate(0);
      wrapped.points[3 * index + 1] = axisY + y * Math.cos(radians) - z * Math.sin(radians);
      wrapped.points[3 * index + 2] = axisZ + y * Math.sin(radians) + z * Math.cos(radians);
      wrapped.distances[index] = between(path.distances[from], path.distances[to]);
      wrapped.lines[index] = path.lines[to];
      wrapped.rapids[index] = path.rapids[to];
    }
  });
  return wrapped;
}
