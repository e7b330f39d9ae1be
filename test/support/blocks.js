// A program's blocks as a drive gets them, and a measure of them that shares no code with the fit or its check.
import { PlanningDesk } from '../../core/control/planning.ts';
import { START } from './machines.js';
import { follows, gapToSegment, posesOf } from './measure.js';

export const GRBL = { type: 'grbl', port: '/dev/ttyUSB0' };

/** Asks the planner for every leg in turn. */
export function blocksOf(text, profile, { start = START, ...board } = {}) {
  const desk = new PlanningDesk(profile);
  const loaded = desk.answer({ type: 'load', text, start });
  if (loaded.type !== 'loaded') throw new Error(JSON.stringify(loaded));
  const [legs, runs] = [[], []];
  let from = loaded.outline.startDistance;
  for (const { kind, endMove } of loaded.outline.stages) {
    if (kind !== 'leg') continue;
    const leg = [];
    for (let isLast = false; !isLast;) {
      const reply = desk.answer({ type: 'blocks', request: { from, endMove, executed: from, ...board } });
      if (reply.type !== 'blocks') throw new Error(reply.message);
      runs.push(reply.run);
      leg.push(...reply.run.blocks);
      from = reply.run.blocks.at(-1)?.endDistances.at(-1) ?? from;
      isLast = reply.run.isLast;
    }
    legs.push(leg);
  }
  return { legs, runs, blocks: legs.flat(), fallbacks: runs.reduce((sum, run) => sum + run.fallbacks, 0) };
}

const { fround } = Math;

/** A number with four decimals as Grbl reads it: its digits, scaled in single precision. */
function read(value) {
  const [whole, fraction] = value.toFixed(4).replace(/0+$/, '').split('.');
  let number = fround(Number(whole + fraction));
  for (let left = fraction.length; left > 0; left -= 2) number = fround(number * fround(left > 1 ? 0.01 : 0.1));
  return number;
}

/** The chords' ends of an arc in single precision, turned by a series and set right at every thirteenth. */
function* arcPoints({ from: start, arc: { centre, plane, sweep } }, from, to, arcTolerance) {
  const [u, v, normal] = plane;
  const [i, j] = [u, v].map((axis) => read(centre[axis] - Number(start[axis].toFixed(4))));
  const middle = [fround(from[u] + i), fround(from[v] + j)];
  const [endU, endV] = [fround(to[u] - middle[0]), fround(to[v] - middle[1])];
  const radius = Math.hypot(i, j);
  if (Math.abs(Math.hypot(endU, endV) - radius) > 0.005) throw new Error('error:33');
  const cross = fround(fround(j * endU) - fround(i * endV));
  let angle = Math.atan2(cross, -fround(fround(i * endU) + fround(j * endV)));
  if (angle * Math.sign(sweep) <= 5e-7) angle += 2 * Math.PI * Math.sign(sweep);
  const count = Math.floor(Math.abs((angle * radius) / 2) / Math.sqrt(arcTolerance * (2 * radius - arcTolerance)));
  const step = angle / count;
  let [x, y, height] = [-i, -j, from[normal]];
  for (let chord = 1; chord < count; chord++) {
    const isExact = chord % 13 === 0;
    if (isExact) [x, y] = [-i, -j];
    const cos = fround(isExact ? Math.cos(chord * step) : 1 - step ** 2 / 2);
    const sin = fround(isExact ? Math.sin(chord * step) : step - step ** 3 / 6);
    [x, y] = [fround(x * cos - y * sin), fround(x * sin + y * cos)];
    height = fround(height + (to[normal] - from[normal]) / count);
    yield to
      .with(u, fround(middle[0] + x))
      .with(v, fround(middle[1] + y))
      .with(normal, height);
  }
}

/** Every place at which the board turns, and the middle of each straight line between them. */
export function boardPathOf(blocks, start, arcTolerance = 0.002) {
  const points = [start.map(read)];
  for (const block of blocks) {
    const to = block.to.map(read);
    for (const point of [...(block.arc ? arcPoints(block, points.at(-1), to, arcTolerance) : []), to]) {
      points.push(
        points.at(-1).map((value, axis) => (value + point[axis]) / 2),
        point,
      );
    }
  }
  return points;
}

/** The least distance, to 0.2 % of the tolerance, within which the board and the program follow each other in order. */
export function worstErrorOf(blocks, program, profile, arcTolerance) {
  const { pathTolerance, joints } = profile;
  const mmPerDegree = pathTolerance / (joints[3]?.tolerance ?? 1);
  const scaled = (poses) => poses.map(([x, y, z, a]) => [x, y, z, mmPerDegree * a]);
  const path = scaled([program.start, ...[...program.moves].flatMap((move) => posesOf(move, pathTolerance / 500))]);
  const board = scaled(boardPathOf(blocks, program.start, arcTolerance));
  const isWithin = (reach) =>
    gapToSegment(board.at(-1), path.at(-1), path.at(-1)) <= reach &&
    follows(board, path, reach) &&
    follows(path, board, reach);
  let [low, high] = [0, pathTolerance];
  while (!isWithin(high)) [low, high] = [high, 2 * high];
  while (high - low > high / 500 && high > pathTolerance / 500) {
    const middle = (low + high) / 2;
    if (isWithin(middle)) high = middle;
    else low = middle;
  }
  return high;
}
