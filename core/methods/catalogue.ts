// Every stage by its name. A stage lies in the folder of its kind, under the name of its paper.
import {
  PAPERS,
  type FitterName,
  type InterpolatorName,
  type MethodChoice,
  type PulseName,
  type SchedulerName,
} from './choice.ts';
import { chenFitter } from './fitters/chen/fitter.ts';
import { exact } from './fitters/exact.ts';
import { hengFitter } from './fitters/heng/fitter.ts';
import { quinticCorners } from './fitters/zimenko.ts';
import { recursive, taylorRecursive } from './interpolators/baek.ts';
import { equalSegments } from './interpolators/zimenko.ts';
import { feedCorrection } from './interpolators/heng.ts';
import { adamsBashforth } from './interpolators/hu.ts';
import { hybrid, parameterConvolution } from './interpolators/kong/interpolator.ts';
import { nie, nieFirstOrder } from './interpolators/nie.ts';
import { rungeKutta } from './interpolators/karasek.ts';
import { implicit } from './interpolators/shpitalni/implicit.ts';
import { implicitOrParametric } from './interpolators/shpitalni/interpolator.ts';
import { firstOrder, secondOrder } from './interpolators/taylor.ts';
import { generatorOf } from './pulses/koren.ts';
import { curvatureFeed, differenceFeed } from './schedulers/baek.ts';
import { cosine } from './schedulers/zimenko.ts';
import { du } from './schedulers/du/scheduler.ts';
import {
  curvatureThreshold,
  curvatureThresholdCcc,
  feedThreshold,
  feedThresholdCcc,
  guo,
  guoSCurve,
} from './schedulers/guo/scheduler.ts';
import { heuristic, multiSegment, worstCase } from './schedulers/heng/scheduler.ts';
import { speedConvolution } from './schedulers/kong.ts';
import { limitFunction } from './schedulers/karasek/scheduler.ts';
import { chordFeed } from './schedulers/nie.ts';
import { twoStage } from './schedulers/park/scheduler.ts';
import { sCurve, trapezoid } from './schedulers/plain.ts';
import { swarm } from './schedulers/erwinski/scheduler.ts';
import type { Fitter, Interpolator, Method, PulseGenerator, Scheduler } from './stages.ts';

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

export function methodOf(choice: MethodChoice): Method {
  const paper = PAPERS[choice.method];
  const scheduler = SCHEDULERS[choice.scheduler ?? paper.scheduler];
  // Pulses stand in for a fitter and an interpolator, so choosing either kind sets the paper's other kind aside.
  const pulses = choice.pulses ?? (choice.fitter || choice.interpolator ? undefined : paper.pulses);
  if (pulses) return { scheduler, pulses: PULSES[pulses] };
  return {
    fitter: FITTERS[choice.fitter ?? paper.fitter ?? 'exact'],
    scheduler,
    interpolator: INTERPOLATORS[choice.interpolator ?? paper.interpolator ?? 'second-order'],
  };
}
