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

export interface StageNames {
  readonly fitter?: FitterName;
  readonly scheduler?: SchedulerName;
  readonly interpolator?: InterpolatorName;
  readonly pulses?: PulseName;
}

/** Each paper's own combination. */
export const PAPERS: Readonly<Record<PaperName, StageNames & { readonly scheduler: SchedulerName }>> = {
  du: { fitter: 'exact', scheduler: 'du', interpolator: 'second-order' },
  guo: { fitter: 'exact', scheduler: 'guo', interpolator: 'second-order' },
  nie: { fitter: 'exact', scheduler: 'chord-feed', interpolator: 'nie' },
  hu: { fitter: 'exact', scheduler: 'trapezoid', interpolator: 'adams-bashforth' },
  park: { fitter: 'exact', scheduler: 'two-stage', interpolator: 'second-order' },
  baek: { fitter: 'exact', scheduler: 'curvature-feed', interpolator: 'taylor-recursive' },
  heng: { fitter: 'g2-segments', scheduler: 'heuristic', interpolator: 'feed-correction' },
  shpitalni: { fitter: 'exact', scheduler: 's-curve', interpolator: 'implicit-or-parametric' },
  koren: { scheduler: 'trapezoid', pulses: 'dda' },
  chen: { fitter: 'derivative-fit', scheduler: 's-curve', interpolator: 'second-order' },
  kong: { fitter: 'exact', scheduler: 'speed-convolution', interpolator: 'hybrid' },
  zimenko: { fitter: 'quintic-corners', scheduler: 'cosine', interpolator: 'equal-segments' },
  erwinski: { fitter: 'exact', scheduler: 'swarm', interpolator: 'runge-kutta' },
  karasek: { fitter: 'exact', scheduler: 'limit-function', interpolator: 'runge-kutta' },
};

/** A paper's combination, with any of its stages swapped. */
export interface MethodChoice extends StageNames {
  readonly method: PaperName;
}

export type JobMethod = MethodChoice | { readonly method: 'optimal' };
