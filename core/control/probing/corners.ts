// A corner is where two faces meet, each taken to lie along one of the work system's axes.
import { withCoordinate, type Vector } from '../../geometry/vector.ts';
import type { Routine } from '../routines/routine.ts';
import { touchSide, touchTop } from './faces.ts';
import { newZero } from './new-zero.ts';
import { ahead, type Heading, type Prober } from './prober.ts';
import type { Corner, RequestFor } from './requests.ts';

/** From the middle of a block or a pocket towards its corner. */
export function headingsTo(corner: Corner): readonly [Heading, Heading] {
  return [
    { axis: 0, direction: corner.endsWith('Left') ? -1 : 1 },
    { axis: 1, direction: corner.startsWith('front') ? -1 : 1 },
  ];
}

/** Crosses at the present height to `beside`, goes down there, searches, and comes up again. Returns the face. */
export function* touchFromOutside(
  prober: Prober,
  beside: Vector,
  outwards: Heading,
  search: number,
  stylus: Parameters<typeof touchSide>[3],
): Routine<number> {
  const above = withCoordinate(beside, 2, prober.here[2]);
  prober.caption = 'Going to the side';
  yield* prober.travel(above, 'start higher, clear of the work and its clamps');
  yield* prober.travel(beside, 'it must come down beside the work, so check where it starts and how far it steps out');
  const face = yield* touchSide(prober, { ...outwards, direction: -outwards.direction }, search, stylus);
  yield* prober.retrace(above);
  return face;
}

export function* outsideCorner(prober: Prober, request: RequestFor<'outsideCorner'>): Routine {
  const { routine, corner, stepOut, depth, top } = request;
  const { start } = prober;
  const headings = headingsTo(corner);
  const besideAt = (height: number): Vector[] =>
    headings.map((heading) => ahead(withCoordinate(start, 2, height - depth), heading, stepOut));
  prober.requireInTravel(besideAt(start[2]), 'A place beside the corner');

  const height = top ? yield* touchTop(prober, top.search) : start[2];
  const faces: number[] = [];
  for (const [axis, beside] of besideAt(height).entries()) {
    faces.push(yield* touchFromOutside(prober, beside, headings[axis], stepOut, request));
    yield* prober.retrace(start);
  }
  return newZero(prober, { routine, zero: [...faces, top && height - top.thickness], where: 'at the corner' });
}

export function* insideCorner(prober: Prober, request: RequestFor<'insideCorner'>): Routine {
  const { routine, corner, search, top } = request;
  const headings = headingsTo(corner);
  for (const heading of headings) prober.searchEnd(prober.start, heading, search);

  const floor = top && (yield* touchTop(prober, top.search)) - top.thickness;
  const faces: number[] = [];
  for (const heading of headings) faces.push(yield* touchSide(prober, heading, search, request));
  return newZero(prober, { routine, zero: [...faces, floor], where: 'in the corner' });
}
