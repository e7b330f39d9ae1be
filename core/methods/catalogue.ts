// Every stage by its name, and each paper's own combination of them.
import type { FitterName, InterpolatorName, MethodChoice, PaperName, PulseName, SchedulerName } from './choice.ts';
import { chenFitter } from './fitters/chen/fitter.ts';
import { exact } from './fitters/exact.ts';
import { hengFitter } from './fitters/heng/fitter.ts';
import { feedCorrection } from './interpolators/feed-correction.ts';
import { quinticCorners } from './fitters/quintic-corners.ts';
import { recursive, taylorRecursive } from './interpolators/baek.ts';
import { equalSegments } from './interpolators/equal-segments.ts';
import { adamsBashforth } from './interpolators/hu.ts';
import { hybrid, parameterConvolution } from './interpolators/kong/index.ts';
import { rungeKutta } from './interpolators/runge-kutta.ts';
import { implicit } from './interpolators/shpitalni/implicit.ts';
import { implicitOrParametric } from './interpolators/shpitalni/index.ts';
import { nie, nieFirstOrder } from './interpolators/nie.ts';
import { firstOrder, secondOrder } from './interpolators/taylor.ts';
import { generatorOf } from './pulses/koren.ts';
import { curvatureFeed, differenceFeed } from './schedulers/baek.ts';
import { cosine } from './schedulers/cosine.ts';
import { du } from './schedulers/du/scheduler.ts';
import { speedConvolution } from './schedulers/kong.ts';
import { limitFunction } from './schedulers/limit-function/karasek.ts';
import { twoStage } from './schedulers/park/index.ts';
import {
  curvatureThreshold,
  curvatureThresholdCcc,
  feedThreshold,
  feedThresholdCcc,
  guo,
  guoSCurve,
} from './schedulers/guo/scheduler.ts';
import { chordFeed } from './schedulers/nie.ts';
import { heuristic, multiSegment, worstCase } from './schedulers/heng/schedulers.ts';
import { sCurve, trapezoid } from './schedulers/plain.ts';
import { swarm } from './schedulers/swarm/erwinski.ts';
import {
  MethodRefusal,
  type Fitter,
  type Interpolator,
  type Method,
  type PulseGenerator,
  type Scheduler,
} from './stages.ts';

export const FITTERS: Readonly<Record<FitterName, Fitter>> = {
  exact,
  'quintic-corners': quinticCorners,
  'g2-segments': hengFitter,
  'derivative-fit': chenFitter,
};

export const SCHEDULERS: Readonly<Record<SchedulerName, Scheduler>> = {
  trapezoid,
  's-curve': sCurve,
  du,
  'two-stage': twoStage,
  'curvature-feed': curvatureFeed,
  'difference-feed': differenceFeed,
  'speed-convolution': speedConvolution,
  guo,
  'guo-s-curve': guoSCurve,
  'feed-threshold': feedThreshold,
  'feed-threshold-ccc': feedThresholdCcc,
  'curvature-threshold': curvatureThreshold,
  'curvature-threshold-ccc': curvatureThresholdCcc,
  'chord-feed': chordFeed,
  cosine,
  'multi-segment': multiSegment,
  'worst-case': worstCase,
  heuristic,
  'limit-function': limitFunction,
  swarm,
};

export const INTERPOLATORS: Readonly<Record<InterpolatorName, Interpolator>> = {
  'first-order': firstOrder,
  'second-order': secondOrder,
  'adams-bashforth': adamsBashforth,
  recursive,
  'taylor-recursive': taylorRecursive,
  hybrid,
  'parameter-convolution': parameterConvolution,
  implicit,
  'implicit-or-parametric': implicitOrParametric,
  nie,
  'nie-first-order': nieFirstOrder,
  'equal-segments': equalSegments,
  'feed-correction': feedCorrection,
  'runge-kutta': rungeKutta,
};

export const PULSES: Readonly<Record<PulseName, PulseGenerator>> = {
  dda: generatorOf('dda'),
  stairs: generatorOf('stairs'),
  'direct-search': generatorOf('direct-search'),
  'improved-direct-search': generatorOf('improved-direct-search'),
};

/** A paper that names no fitter takes the blocks as they are. */
export const PAPERS: Readonly<Partial<Record<PaperName, Omit<MethodChoice, 'method'>>>> = {
  koren: { scheduler: 'trapezoid', pulses: 'dda' },
  du: { scheduler: 'du', interpolator: 'second-order' },
  hu: { scheduler: 'trapezoid', interpolator: 'adams-bashforth' },
  park: { scheduler: 'two-stage', interpolator: 'second-order' },
  baek: { scheduler: 'curvature-feed', interpolator: 'taylor-recursive' },
  shpitalni: { scheduler: 's-curve', interpolator: 'implicit-or-parametric' },
  kong: { scheduler: 'speed-convolution', interpolator: 'hybrid' },
  guo: { scheduler: 'guo', interpolator: 'second-order' },
  nie: { scheduler: 'chord-feed', interpolator: 'nie' },
  zimenko: { fitter: 'quintic-corners', scheduler: 'cosine', interpolator: 'equal-segments' },
  heng: { fitter: 'g2-segments', scheduler: 'heuristic', interpolator: 'feed-correction' },
  chen: { fitter: 'derivative-fit', scheduler: 's-curve', interpolator: 'second-order' },
  karasek: { scheduler: 'limit-function', interpolator: 'runge-kutta' },
  erwinski: { scheduler: 'swarm', interpolator: 'runge-kutta' },
};

export function methodOf(choice: MethodChoice): Method {
  const paper = PAPERS[choice.method] ?? {};
  const scheduler = choice.scheduler ?? paper.scheduler;
  // Pulses stand in for a fitter and an interpolator, so choosing either kind sets the paper's other kind aside.
  const pulses = choice.pulses ?? (choice.fitter || choice.interpolator ? undefined : paper.pulses);
  const generator = pulses && PULSES[pulses];
  if (!scheduler || (pulses && !generator)) throw new MethodRefusal(`${choice.method} is not built yet`);
  if (generator) return { scheduler: SCHEDULERS[scheduler], pulses: generator };
  return {
    fitter: FITTERS[choice.fitter ?? paper.fitter ?? 'exact'],
    scheduler: SCHEDULERS[scheduler],
    interpolator: INTERPOLATORS[choice.interpolator ?? paper.interpolator ?? 'second-order'],
  };
}
