// A method's row in a comparison.
import type { Program } from '../../gcode/program.ts';
import type { Profile } from '../../machine/profile.ts';
import type { JobMethod, MethodName } from '../choice.ts';
import { MethodRefusal } from '../stages.ts';
import { Meter, type Measures } from './meter.ts';
import { tryMethod, type TrialListener, type TrialOutcome } from './trial.ts';

export interface Figures extends Measures, Readonly<TrialOutcome> {
  readonly method: MethodName;
}

export interface NotApplicable {
  readonly method: MethodName;
  readonly reason: string;
  readonly line: number | undefined;
}

export type Comparison = Figures | NotApplicable;

export interface CompareOptions extends Pick<TrialListener, 'now' | 'onProgress'> {
  readonly withTraces: boolean;
}

/** One synchronous call, which may take minutes: give it a worker, and end that to cancel. */
export function compareMethod(
  program: Program,
  profile: Profile,
  choice: JobMethod,
  options: CompareOptions,
): Comparison {
  const { method } = choice;
  const meter = new Meter(program.moves, profile, options.withTraces);
  try {
    const outcome = tryMethod(program, profile, choice, {
      ...options,
      onPassage: (passage) => meter.add(passage),
      onWait: (periods) => meter.stand(periods),
    });
    return { method, ...meter.finish(), ...outcome };
  } catch (error) {
    if (error instanceof MethodRefusal) return { method, reason: error.message, line: error.line };
    throw error;
  }
}
