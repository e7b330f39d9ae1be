// The options that choose a method and swap its stages.
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  FITTER_NAMES,
  INTERPOLATOR_NAMES,
  METHOD_NAMES,
  PAPER_NAMES,
  PAPERS,
  PULSE_NAMES,
  SCHEDULER_NAMES,
  type JobMethod,
  type MethodName,
  type StageNames,
} from '../methods/choice.ts';

const STAGES = ['fitter', 'scheduler', 'interpolator', 'pulses'] as const;

export interface MethodOptions extends StageNames {
  readonly method?: MethodName;
}

/** It takes a stage's own name, or that of a paper which has such a stage. */
function stageOption(stage: keyof StageNames, names: readonly string[], description: string): Option {
  const papers = PAPER_NAMES.filter((paper) => PAPERS[paper][stage] !== undefined && !names.includes(paper));
  const option = new Option(`--${stage} <NAME>`, `${description}: ${names.join(', ')}, or a paper's`);
  return option.argParser((name) => {
    if (names.includes(name)) return name;
    const paper = papers.find((known) => known === name);
    if (paper) return PAPERS[paper][stage];
    throw new InvalidArgumentError(`Choose from ${[...names, ...papers].join(', ')}.`);
  });
}

export function addMethodOptions(command: Command): Command {
  const method = new Option('--method <NAME>', "how to plan; the profile's method or optimal if left out");
  const pulses = stageOption('pulses', PULSE_NAMES, 'step by pulses, in place of a fitter and an interpolator');
  return command
    .addOption(method.choices(METHOD_NAMES))
    .addOption(stageOption('fitter', FITTER_NAMES, "swap the method's fitter"))
    .addOption(stageOption('scheduler', SCHEDULER_NAMES, "swap the method's scheduler"))
    .addOption(stageOption('interpolator', INTERPOLATOR_NAMES, "swap the method's interpolator"))
    .addOption(pulses.conflicts(['fitter', 'interpolator']))
    .hook('preAction', () => {
      const options = command.opts<MethodOptions>();
      const swapped = STAGES.find((stage) => options[stage] !== undefined);
      if (swapped && (options.method ?? 'optimal') === 'optimal') {
        command.error(`error: '--${swapped}' swaps a stage of a published method. Name one too, as in '--method du'.`);
      }
    });
}

export function jobMethodOf({ method, fitter, scheduler, interpolator, pulses }: MethodOptions): JobMethod | undefined {
  return method === 'optimal' ? { method } : method && { method, fitter, scheduler, interpolator, pulses };
}

export function parseMethods(text: string): MethodName[] {
  return [...new Set(text.split(',').map((name) => name.trim()))].map((name) => {
    const method = METHOD_NAMES.find((known) => known === name);
    if (method) return method;
    throw new InvalidArgumentError(`There is no method '${name}'. Choose from ${METHOD_NAMES.join(', ')}.`);
  });
}
