// The names by which a method and its stages are chosen. It imports nothing, so that naming a method loads none.

export const PAPER_NAMES = [
  'du',
  'guo',
  'nie',
  'hu',
  'park',
  'baek',
  'heng',
  'shpitalni',
  'koren',
  'chen',
  'kong',
  'zimenko',
  'erwinski',
  'karasek',
] as const;
export type PaperName = (typeof PAPER_NAMES)[number];

/** Fairpath's own planner comes first. */
export const METHOD_NAMES = ['optimal', ...PAPER_NAMES] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

export const FITTER_NAMES = ['exact', 'quintic-corners', 'g2-segments', 'derivative-fit'] as const;
export type FitterName = (typeof FITTER_NAMES)[number];

export const SCHEDULER_NAMES = [
  'trapezoid',
  's-curve',
  'du',
  'two-stage',
  'curvature-feed',
  'difference-feed',
  'speed-convolution',
  'guo',
  'guo-s-curve',
  'feed-threshold',
  'feed-threshold-ccc',
  'curvature-threshold',
  'curvature-threshold-ccc',
  'chord-feed',
  'cosine',
  'multi-segment',
  'worst-case',
  'heuristic',
  'limit-function',
  'swarm',
] as const;
export type SchedulerName = (typeof SCHEDULER_NAMES)[number];

export const INTERPOLATOR_NAMES = [
  'first-order',
  'second-order',
  'adams-bashforth',
  'recursive',
  'taylor-recursive',
  'hybrid',
  'parameter-convolution',
  'implicit',
  'implicit-or-parametric',
  'nie',
  'nie-first-order',
  'equal-segments',
  'feed-correction',
  'runge-kutta',
] as const;
export type InterpolatorName = (typeof INTERPOLATOR_NAMES)[number];

export const PULSE_NAMES = ['dda', 'stairs', 'direct-search', 'improved-direct-search'] as const;
export type PulseName = (typeof PULSE_NAMES)[number];

/** A paper's own combination of stages, with any of them swapped. */
export interface MethodChoice {
  readonly method: PaperName;
  readonly fitter?: FitterName;
  readonly scheduler?: SchedulerName;
  readonly interpolator?: InterpolatorName;
  readonly pulses?: PulseName;
}

export type JobMethod = MethodChoice | { readonly method: 'optimal' };
