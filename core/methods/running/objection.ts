// What can be known against a method before anything is planned.
import type { Finding, Program } from '../../gcode/program.ts';
import { methodOf } from '../catalogue.ts';
import type { MethodChoice } from '../choice.ts';
import { objectionTo } from '../pipeline.ts';

const ONLY_XYZ = 'it moves X, Y and Z only, and this turns A';

/** The first block that it cannot take. */
export function objectionToProgram({ moves }: Program, choice: MethodChoice): Finding | undefined {
  const method = methodOf(choice);
  for (const { curve, fromAngle, toAngle, line } of moves) {
    const objection = fromAngle === toAngle ? objectionTo(curve, method) : ONLY_XYZ;
    if (objection) return { severity: 'fault', line, message: `${choice.method} cannot plan this: ${objection}` };
  }
  return undefined;
}
