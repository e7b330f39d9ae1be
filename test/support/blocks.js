// A program's blocks as a drive gets them, and a measure of them that shares no code with the fit or its check.
import { PlanningDesk } from '../../core/control/planning.ts';
import { arcOf, chordEnds } from '../emulators/grbl/arcs.js';
import { readNumber } from '../emulators/grbl/words.js';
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

const read = (value) => readNumber(value.toFixed(4).replace(/0+$/, ''))[0];

/** The ends of the chords that the emulated board makes of an arc. Throws if it would refuse the arc. */
function arcPoints({ from: start, arc: { centre, plane, sweep } }, from, to, arcTolerance) {
  const lengths = { X: to[0], Y: to[1], Z: to[2] };
  for (const axis of plane.slice(0, 2)) lengths['IJK'[axis]] = read(centre[axis] - Number(start[axis].toFixed(4)));
  const modes = { plane: `G${19 - plane[2]}`, motion: sweep > 0 ? 'G3' : 'G2' };
  return chordEnds(from, to, arcOf(from, to, lengths, modes), arcTolerance);
}

/** Every place at which the board turns, and the middle of each straight line between them. */
export function boardPathOf(blocks, start, arcTolerance = 0.002) {
  const points = [start.map(read)];
  for (const block of blocks) {
    const to = block.to.map(read);
    for (const point of block.arc ? arcPoints(block, points.at(-1), to, arcTolerance) : [to]) {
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
