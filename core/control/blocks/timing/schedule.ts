// A whole job as a GRBL board would run it from Cycle start if nobody touched it.
import type { Program } from '../../../gcode/program.ts';
import type { Profile } from '../../../machine/profile.ts';
import { Route } from '../../../planner/route.ts';
import { stagesOf } from '../../job/stages.ts';
import { endDistanceOf, type Block } from '../block.ts';
import { boardFiguresOf } from '../board.ts';
import { BlockSource } from '../runs.ts';
import { chordsOf } from './chords.ts';
import { phasesOf, type Phase } from './look-ahead.ts';

/** From rest until the controller has heard of it, and has the board's position. */
const LEG_END_SECONDS = 0.04;

export type BoardSlot =
  | Phase
  /** A dwell or a wait for the spindle; or the end of a leg, with the count of its runs' fallbacks. */
  | { readonly kind: 'wait'; readonly seconds: number }
  | { readonly kind: 'legEnd'; readonly seconds: number; readonly fallbacks: number };

export function* scheduleOnBoard(program: Program, profile: Profile): Generator<BoardSlot> {
  const { moves } = program;
  const source = new BlockSource(new Route(program, profile), moves, profile);
  let [from, fallbacks] = [0, 0];
  function* blocksUpTo(endMove: number): Generator<Block> {
    for (;;) {
      const run = source.run({ from, endMove, executed: from });
      fallbacks += run.fallbacks;
      for (const block of run.blocks) {
        from = endDistanceOf(block);
        yield block;
      }
      if (run.isLast) return;
    }
  }

  for (const stage of stagesOf(program, profile)) {
    if (stage.kind === 'event') {
      if (stage.waitSeconds > 0) yield { kind: 'wait', seconds: stage.waitSeconds };
      continue;
    }
    const start = from;
    fallbacks = 0;
    yield* phasesOf(chordsOf(blocksUpTo(stage.endMove), moves, profile), boardFiguresOf(profile));
    if (from > start) yield { kind: 'legEnd', seconds: LEG_END_SECONDS, fallbacks };
  }
}

/** Seconds at 100 %, waits included. */
export function timeOnBoard(program: Program, profile: Profile): { cycleTime: number; fallbacks: number } {
  let [cycleTime, fallbacks] = [0, 0];
  for (const slot of scheduleOnBoard(program, profile)) {
    cycleTime += slot.seconds;
    if (slot.kind === 'legEnd') fallbacks += slot.fallbacks;
  }
  return { cycleTime, fallbacks };
}
