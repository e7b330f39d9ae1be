// Routines that touch one face: its height, its place, or its angle.
import { RADIANS_PER_DEGREE } from '../../gcode/syntax/arithmetic.ts';
import type { Routine } from '../routines/routine.ts';
import { newZero } from './new-zero.ts';
import { ahead, DOWN, nameOf, type Heading, type Prober } from './prober.ts';
import type { RequestFor } from './requests.ts';

/** Room to take the plate away. */
const LIFT_MM = 5;

/** Returns the work Z of what was touched, with the tip back at its start. */
export function* touchTop(prober: Prober, search: number): Routine<number> {
  prober.caption = 'Touching in Z−';
  return (yield* prober.touch(DOWN, search))[2];
}

/** Returns where the work's face is along the heading's axis, with the tip back at its start. */
export function* touchSide(
  prober: Prober,
  heading: Heading,
  search: number,
  { stylusDiameter, wall = 0 }: { readonly stylusDiameter: number; readonly wall?: number },
): Routine<number> {
  prober.caption = `Touching in ${nameOf(heading)}`;
  const contact = yield* prober.touch(heading, search);
  return contact[heading.axis] + heading.direction * (stylusDiameter / 2 + wall);
}

export function* zPlate(prober: Prober, { routine, search, thickness }: RequestFor<'zPlate'>): Routine {
  const top = yield* touchTop(prober, search);
  yield* prober.riseTo(top + LIFT_MM);
  const where = thickness > 0 ? 'under the plate' : 'on the surface';
  return newZero(prober, { routine, zero: [undefined, undefined, top - thickness], where });
}

export function* edge(prober: Prober, request: RequestFor<'edge'>): Routine {
  const face = yield* touchSide(prober, request, request.search, request);
  const zero = request.axis === 0 ? [face] : [undefined, face];
  return newZero(prober, { routine: request.routine, zero, where: 'at the edge' });
}

/** The stylus's radius is the same at both touches, so it drops out. */
export function* skew(prober: Prober, request: RequestFor<'skew'>): Routine {
  const { routine, axis, search, spacing } = request;
  const { offset, rotation: before, workSystem } = prober.context;
  const secondStart = ahead(prober.start, { axis: axis === 0 ? 1 : 0, direction: 1 }, spacing);
  prober.requireInTravel([secondStart], 'The second touch');

  prober.caption = 'Touch 1 of 2';
  const first = yield* prober.touch(request, search);
  prober.caption = 'Touch 2 of 2';
  yield* prober.travel(secondStart, 'start further from the edge');
  const second = yield* prober.touch(request, search);
  yield* prober.retrace(prober.start);

  const [dx, dy] = [second[0] - first[0], second[1] - first[1]];
  const turn = (axis === 0 ? Math.atan2(-dx, dy) : Math.atan2(dy, dx)) / RADIANS_PER_DEGREE;
  const rotation = before + turn - 360 * Math.round((before + turn) / 360);
  const figures = [
    { name: 'Rotation', value: rotation, unit: 'degrees' },
    { name: 'Turned by', value: turn, unit: 'degrees' },
  ] as const;
  const summary = `${workSystem} is now turned about its zero, with ${axis === 0 ? 'Y' : 'X'} along the edge`;
  return {
    workOffset: { offset, rotation },
    report: { routine, summary, figures, set: { offset, rotation, workSystem } },
  };
}
