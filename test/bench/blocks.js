// What merging and fitting gain on a GRBL board, against one block a move, and how far the board then strays.
import { boardFiguresOf } from '../../core/control/blocks/board.ts';
import { chordsOf } from '../../core/control/blocks/timing/chords.ts';
import { phasesOf } from '../../core/control/blocks/timing/look-ahead.ts';
import { timeOnBoard } from '../../core/control/blocks/timing/schedule.ts';
import { curveLength, flatten } from '../../core/geometry/flatten.ts';
import { blocksOf, GRBL, worstErrorOf } from '../support/blocks.js';
import { hostileJob, MACHINE_KINDS } from '../support/hostile-machines.js';
import { mill, programOf } from '../support/machines.js';
import { REAL_PROGRAMS, sharedMachine, sharedProgram } from './support/figures.js';

/** The legs as a plain sender has them: a block a move, and NURBS as lines within the tolerance. */
function plainLegsOf({ moves, events }, { pathTolerance }) {
  const legEnds = new Set(events.map((event) => event.afterMoves));
  const legs = [[]];
  [...moves].forEach(({ curve, feed }, firstMove) => {
    if (legEnds.has(firstMove)) legs.push([]);
    if (curveLength(curve) === 0) return;
    const arc = curve.kind === 'arc' ? curve : undefined;
    const points = [curve.from, ...(arc ? [curve.to] : flatten(curve, pathTolerance))].map((point) => [...point, 0]);
    const common = { arc, feed, firstMove, stops: false, fromDistance: 0, endDistances: [0] };
    points.slice(1).forEach((to, i) => legs.at(-1).push({ ...common, from: points[i], to }));
  });
  return legs;
}

function costOf(legs, { moves }, profile) {
  const cost = { blocks: legs.flat().length, bytes: 0, seconds: 0 };
  for (const leg of legs) {
    const chords = [...chordsOf(leg, moves, profile)];
    for (const { bytes } of chords) cost.bytes += bytes;
    for (const { seconds } of phasesOf(chords.values(), boardFiguresOf(profile))) cost.seconds += seconds;
  }
  return cost;
}

function comparePrograms() {
  const profile = { ...sharedMachine('hobby'), connection: mill({ connection: GRBL }).connection };
  const rows = {};
  for (const name of [...REAL_PROGRAMS, 'gear']) {
    const text = sharedProgram(name);
    const program = programOf(text, profile);
    const { legs, blocks, fallbacks } = blocksOf(text, profile);
    const [before, after] = [plainLegsOf(program, profile), legs].map((list) => costOf(list, program, profile));
    const error = worstErrorOf(blocks, program, profile, boardFiguresOf(profile).arcTolerance);
    rows[name] = {
      blocks: `${before.blocks} > ${after.blocks}`,
      bytes: `${before.bytes} > ${after.bytes}`,
      'motion, s': `${before.seconds.toFixed(2)} > ${after.seconds.toFixed(2)}`,
      'error / tolerance': Number((error / profile.pathTolerance).toFixed(3)),
      fallbacks,
    };
  }
  console.table(rows);
}

function sweepHostile(cases) {
  for (const kind of MACHINE_KINDS) {
    let [worst, worstSeed, fallbacks] = [0, 0, 0];
    for (let seed = 0; seed < cases; seed++) {
      const { profile, text } = hostileJob(kind, seed);
      const arcTolerance = [0.002, 0.0002, 0.02][seed % 3];
      const result = blocksOf(text, profile, { arcTolerance });
      const error = worstErrorOf(result.blocks, programOf(text, profile), profile, arcTolerance);
      if (error / profile.pathTolerance > worst) [worst, worstSeed] = [error / profile.pathTolerance, seed];
      fallbacks += result.fallbacks;
    }
    console.log(
      `${kind}: worst error ${worst.toFixed(3)} of the tolerance (seed ${worstSeed}), ${fallbacks} fallbacks`,
    );
  }
}

function timeLarge() {
  const profile = mill({ connection: GRBL });
  const shapes = {
    waves: (i) => `X${(100 * Math.sin(i / 2000)).toFixed(3)} Y${(i / 1e4).toFixed(3)} Z${Math.sin(i / 90).toFixed(3)}`,
    'zigzag, which does not merge': (i) => `X${i % 2} Y${(i / 1e4).toFixed(4)}`,
  };
  for (const [name, wordsOf] of Object.entries(shapes)) {
    for (const length of [250_000, 1_000_000]) {
      const text = `G1 F3000\n${Array.from({ length }, (_, i) => wordsOf(i)).join('\n')}\nM2\n`;
      const program = programOf(text, profile);
      const since = process.cpuUsage();
      const { fallbacks } = timeOnBoard(program, profile);
      const seconds = process.cpuUsage(since).user / 1e6;
      console.log(
        `${name}, ${length} moves: cut, checked and timed in ${seconds.toFixed(1)} s, ${fallbacks} fallbacks`,
      );
    }
  }
}

comparePrograms();
sweepHostile(300);
timeLarge();
