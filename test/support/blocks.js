// A program's blocks as a drive gets them, and a measure of them that shares no code with the fit or its check.
import { PlanningDesk } from '../../core/control/planning.ts';
import { START } from './machines.js';

/** Asks the planner for every leg in turn. */
export function blocksOf(text, profile, { start = START, arcTolerance } = {}) {
  const desk = new PlanningDesk(profile);
  const loaded = desk.answer({ type: 'load', text, start });
  if (loaded.type !== 'loaded') throw new Error(JSON.stringify(loaded));
  const [legs, runs] = [[], []];
  let from = loaded.outline.startDistance;
  for (const { kind, endMove } of loaded.outline.stages) {
    if (kind !== 'leg') continue;
    const leg = [];
    for (let isLast = false; !isLast;) {
      const reply = desk.answer({ type: 'blocks', request: { from, endMove, executed: from, arcTolerance } });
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
