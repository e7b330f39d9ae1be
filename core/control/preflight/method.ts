import type { Finding, Program } from '../../gcode/program.ts';
import type { StartState } from '../../gcode/start.ts';
import { plansForItself } from '../../machine/connection/connection.ts';
import type { Profile } from '../../machine/profile.ts';
import type { MethodChoice } from '../../methods/choice.ts';
import { objectionToProgram } from '../../methods/running/objection.ts';

/** The job's choice, or else the profile's. Undefined for Fairpath's own planner, which MDI and routines always have. */
export function publishedMethodOf(start: StartState, profile: Profile): MethodChoice | undefined {
  const choice = start.method ?? { method: profile.method ?? 'optimal' };
  return start.manual || choice.method === 'optimal' ? undefined : { ...choice, method: choice.method };
}

export function checkMethod(program: Program, choice: MethodChoice | undefined, profile: Profile): Finding[] {
  if (choice === undefined) return [];
  const objection: Finding | undefined = plansForItself(profile.connection)
    ? { severity: 'fault', line: 1, message: `a GRBL board plans for itself, so it cannot run ${choice.method}` }
    : objectionToProgram(program, choice);
  return objection ? [{ ...objection, message: `${objection.message}; choose another method` }] : [];
}
