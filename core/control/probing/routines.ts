import { RoutineFailure, type Routine, type RoutineContext } from '../routines/routine.ts';
import { bore, boss } from './centres.ts';
import { insideCorner, outsideCorner } from './corners.ts';
import { edge, skew, zPlate } from './faces.ts';
import { Prober } from './prober.ts';
import type { ProbeRequest, RoutineName } from './requests.ts';
import { heightMap } from './surface.ts';
import { toolLength } from './tool-length.ts';

export const ACTIVITIES: Readonly<Record<RoutineName, string>> = {
  toolLength: 'Measuring the tool',
  zPlate: 'Probing Z',
  edge: 'Probing an edge',
  outsideCorner: 'Probing an outside corner',
  insideCorner: 'Probing an inside corner',
  bore: 'Probing a bore',
  boss: 'Probing a boss',
  skew: 'Probing for skew',
  heightMap: 'Probing a height map',
};

function stepsOf(request: ProbeRequest, context: RoutineContext): Routine {
  if (request.routine === 'toolLength') return toolLength(context);
  const prober = new Prober(context, request.pace);
  switch (request.routine) {
    case 'zPlate':
      return zPlate(prober, request);
    case 'edge':
      return edge(prober, request);
    case 'outsideCorner':
      return outsideCorner(prober, request);
    case 'insideCorner':
      return insideCorner(prober, request);
    case 'bore':
      return bore(prober, request);
    case 'boss':
      return boss(prober, request);
    case 'skew':
      return skew(prober, request);
    case 'heightMap':
      return heightMap(prober, request);
  }
}

export function probingRoutine(request: ProbeRequest, context: RoutineContext): { name: string; steps: Routine } {
  return { name: ACTIVITIES[request.routine], steps: stepsOf(request, context) };
}

/** Why the routine would not start, so that a screen can say so beforehand. */
export function probingRefusal(request: ProbeRequest, context: RoutineContext): string | undefined {
  try {
    stepsOf(request, context).next();
    return undefined;
  } catch (error) {
    if (error instanceof RoutineFailure) return `${error.message}.`;
    throw error;
  }
}
