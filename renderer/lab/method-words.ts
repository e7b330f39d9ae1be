// The methods as the screen names them.
import type { MethodName, PulseName } from '../../core/methods/choice.ts';

export function titleOf(method: MethodName): string {
  return method === 'optimal' ? 'Fairpath' : method[0].toUpperCase() + method.slice(1);
}

export const METHOD_LINES: Readonly<Record<MethodName, string>> = {
  optimal: "Fairpath's own planner: as fast as each axis and the path tolerance allow.",
  du: 'Slows for the tightest spots of a curve, with smooth S-shaped ramps in between.',
  guo: 'Follows the speed that each bend allows more closely, so it slows for less long.',
  nie: 'Corrects the length of every step, so that the feed stays even along a spline.',
  hu: 'Predicts each step from those before it. Plain ramps, and no slowing for bends.',
  park: 'Takes the longest steps that stay on the curve, then smooths the changes of feed.',
  baek: 'Eases the feed off as a bend tightens, with little computing for each step.',
  heng: 'Joins short moves into splines, and searches for the fastest feed that the drives take.',
  shpitalni: 'Cuts curves directly at a steady feed. It does not slow down for bends.',
  koren: 'Lines and circles pulse by pulse, as early controls did. It stops after each block.',
  chen: 'Fits one smooth curve through the many short moves that CAM writes.',
  kong: 'Smooths the feed by averaging, and ends exactly in place. It ignores bends.',
  zimenko: 'Rounds off corners and cuts at a steady feed, in equal steps, with gentle ramps.',
  erwinski: 'Tries many ways to vary the feed, and keeps the fastest that the motors take.',
  karasek: "Made for deltas: limits the tool's feed in bends, but not each motor's speed.",
};

export const PULSE_TITLES: Readonly<Record<PulseName, string>> = {
  dda: 'DDA',
  stairs: 'Stairs',
  'direct-search': 'Direct search',
  'improved-direct-search': 'Improved search',
};

export const WHILE_IT_RUNS =
  "A published method is slowed to this machine's limits, and the tool stops briefly at each change of an override.";
