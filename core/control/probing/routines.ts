import { RoutineFailure, type Routine, type RoutineContext } from '../routines/routine.ts';
import type { ProbeRequest } from './requests.ts';

export function probingRoutine(
  { routine }: ProbeRequest,
  { profile }: RoutineContext,
): { name: string; steps: Routine } {
  throw new RoutineFailure(`${profile.name} cannot probe for ${routine}`);
}
