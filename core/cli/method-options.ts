// The options that choose a method and swap its stages.
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  FITTER_NAMES,
  INTERPOLATOR_NAMES,
  METHOD_NAMES,
  PULSE_NAMES,
  SCHEDULER_NAMES,
  type JobMethod,
  type MethodChoice,
  type MethodName,
} from '../methods/choice.ts';

const STAGES = ['fitter', 'scheduler', 'interpolator', 'pulses'] as const;

export interface MethodOptions extends Omit<MethodChoice, 'method'> {
  readonly method?: MethodName;
}

export function addMethodOptions(command: Command): Command {
  const pulses = new Option('--pulses <NAME>', 'step by these pulses, in place of a fitter and an interpolator');
  return command
    .addOption(
      new Option('--method <NAME>', "how to plan; the profile's method or optimal if left out").choices(METHOD_NAMES),
    )
    .addOption(new Option('--fitter <NAME>', "swap the method's fitter").choices(FITTER_NAMES))
    .addOption(new Option('--scheduler <NAME>', "swap the method's scheduler").choices(SCHEDULER_NAMES))
    .addOption(new Option('--interpolator <NAME>', "swap the method's interpolator").choices(INTERPOLATOR_NAMES))
    .addOption(pulses.choices(PULSE_NAMES).conflicts(['fitter', 'interpolator']))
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
