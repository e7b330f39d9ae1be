// What the lab asks of its workers, and how they answer.
import { messageOf } from '../../../core/control/errors.ts';
import { prepareProgram } from '../../../core/control/preflight.ts';
import type { ProgramText } from '../../../core/gcode/lines.ts';
import type { Program } from '../../../core/gcode/program.ts';
import type { StartState } from '../../../core/gcode/start.ts';
import type { Profile } from '../../../core/machine/profile.ts';
import type { MethodName } from '../../../core/methods/choice.ts';
import { compareMethod, type Comparison } from '../../../core/methods/compare/compare.ts';
import { cycleTimeIf, stretchOf, type Factors, type LineRange } from '../../../core/methods/compare/variants.ts';
import { MethodRefusal } from '../../../core/methods/stages.ts';

/** The same for every task of a batch. */
export interface Subject {
  readonly start: StartState;
  readonly profile: Profile;
  readonly lines: LineRange | undefined;
}

export type Timing = { readonly seconds: number } | { readonly reason: string };

export type Task = { readonly method: MethodName } | { readonly factors: Factors };

export type AnswerTo<Asked extends Task> = Asked extends { method: MethodName } ? Comparison : Timing;

/** Throws where there is nothing to plan. */
export function programOf(text: ProgramText, { start, profile, lines }: Subject): Program {
  const whole = prepareProgram(text, start, profile);
  const fault = whole.findings.find(({ severity }) => severity === 'fault');
  if (fault) throw new Error(`The program has a fault on line ${fault.line}: ${fault.message}.`);
  if (whole.moves.length === 0) throw new Error('The program has no move.');
  if (!lines) return whole;
  const stretch = stretchOf(whole, lines);
  if (!stretch) throw new Error(`There is no move on lines ${lines.first} to ${lines.last}. Choose other lines.`);
  return stretch;
}

/** A task that fails answers with the reason, so that the others go on. */
export function answer(
  task: Task,
  program: Program,
  profile: Profile,
  onProgress: (share: number) => void,
): Comparison | Timing {
  try {
    if ('factors' in task) return { seconds: cycleTimeIf(program, profile, task.factors, onProgress) };
    const now = (): number => performance.now() / 1000;
    return compareMethod(program, profile, task, { now, onProgress, withTraces: true });
  } catch (error) {
    const reason = error instanceof MethodRefusal ? error.message : `it failed: ${messageOf(error)}`;
    return 'method' in task ? { method: task.method, reason, line: undefined } : { reason };
  }
}
