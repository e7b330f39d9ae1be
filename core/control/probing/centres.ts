// The centre lies midway between opposite touches. X is measured again last, since the first try is off the centre,
// where a stylus slides on the curve and the width is only a chord.
import { withCoordinate, type Vector } from '../../geometry/vector.ts';
import { RoutineFailure, type Routine } from '../routines/routine.ts';
import { touchFromOutside } from './corners.ts';
import { touchSide, touchTop } from './faces.ts';
import { newZero } from './new-zero.ts';
import { ahead, type Heading, type Prober } from './prober.ts';
import type { ProbeReport } from './report.ts';
import type { RequestFor } from './requests.ts';

const SIDES: readonly Heading[] = ([0, 1] as const).flatMap((axis) =>
  [-1, 1].map((direction) => ({ axis, direction })),
);

/** `findFace` looks for the face on one side of `centre`. The tip ends at the centre, at the height of its start. */
function* findCentre(
  prober: Prober,
  findFace: (centre: Vector, side: Heading) => Routine<number>,
): Routine<{ centre: Vector; figures: ProbeReport['figures'] }> {
  let centre = prober.start;
  const widths: number[] = [];
  for (const axis of [0, 1, 0] as const) {
    const low = yield* findFace(centre, { axis, direction: -1 });
    const high = yield* findFace(centre, { axis, direction: 1 });
    centre = withCoordinate(centre, axis, (low + high) / 2);
    widths[axis] = high - low;
    prober.caption = 'Going to the centre';
    yield* prober.travel(centre, 'the way to the centre must be clear');
  }
  return { centre, figures: widths.map((value, axis) => ({ name: `Diameter in ${'XY'[axis]}`, value, unit: 'mm' })) };
}

export function* bore(prober: Prober, request: RequestFor<'bore'>): Routine {
  const { routine, diameter, stylusDiameter } = request;
  if (diameter <= stylusDiameter) throw new RoutineFailure('The bore must be wider than the stylus');
  for (const side of SIDES) prober.searchEnd(prober.start, side, diameter);

  const { centre, figures } = yield* findCentre(prober, (_, side) => touchSide(prober, side, diameter, request));
  return newZero(prober, { routine, zero: centre.slice(0, 2), where: "at the bore's centre", figures });
}

export function* boss(prober: Prober, request: RequestFor<'boss'>): Routine {
  const { routine, diameter, stylusDiameter, clearance, depth, top } = request;
  const stepOut = (diameter + stylusDiameter) / 2 + clearance;
  const beside = (centre: Vector, side: Heading, height: number): Vector =>
    ahead(withCoordinate(centre, 2, height - depth), side, stepOut);
  const { start } = prober;
  prober.requireInTravel(
    SIDES.map((side) => beside(start, side, start[2])),
    'A place beside the boss',
  );

  const height = top ? yield* touchTop(prober, top.search) : start[2];
  const { centre, figures } = yield* findCentre(prober, (middle, side) =>
    touchFromOutside(prober, beside(middle, side, height), side, stepOut, request),
  );
  const zero = [centre[0], centre[1], top && height - top.thickness];
  return newZero(prober, { routine, zero, where: "at the boss's centre", figures });
}
