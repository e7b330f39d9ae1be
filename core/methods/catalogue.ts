// Every stage by its name, and each paper's own combination of them.
import type { FitterName, InterpolatorName, MethodChoice, PaperName, PulseName, SchedulerName } from './choice.ts';
import { exact } from './fitters/exact.ts';
import { firstOrder, secondOrder } from './interpolators/taylor.ts';
import { generatorOf } from './pulses/koren.ts';
import { du } from './schedulers/du/scheduler.ts';
import { sCurve, trapezoid } from './schedulers/plain.ts';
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
};

export const SCHEDULERS: Readonly<Record<SchedulerName, Scheduler>> = {
  trapezoid,
  's-curve': sCurve,
  du,
};

export const INTERPOLATORS: Readonly<Record<InterpolatorName, Interpolator>> = {
  'first-order': firstOrder,
  'second-order': secondOrder,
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
