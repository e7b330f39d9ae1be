// What a routine's picture is made of. A view is 220 units square about its middle, with Y, or Z, upwards.

export type Point = readonly [number, number];

export type Mark =
  /** Outlines. A `hole` is cut out of the work. */
  | { readonly kind: 'work' | 'plate' | 'hole'; readonly points: readonly Point[] }
  /** Lines through their points. The first two end in an arrow; a `zero` is where an axis will read 0. */
  | { readonly kind: 'search' | 'travel' | 'dimension' | 'guide' | 'zero'; readonly points: readonly Point[] }
  /** At one point. The probe is a `tip` from above, and a `stylus` from the side. */
  | { readonly kind: 'tip' | 'stylus' | 'origin' | 'dot'; readonly points: readonly [Point] }
  | { readonly kind: 'label'; readonly points: readonly [Point]; readonly text: string };

export interface View {
  readonly title: string;
  readonly marks: readonly Mark[];
}

type Shape = 'work' | 'plate' | 'hole';
type Line = 'search' | 'travel' | 'dimension' | 'guide' | 'zero';

const CIRCLE_POINTS = 48;

export const outline = (kind: Shape, ...points: Point[]): Mark => ({ kind, points });
export const line = (kind: Line, ...points: Point[]): Mark => ({ kind, points });
export const at = (kind: 'tip' | 'stylus' | 'origin' | 'dot', x: number, y: number): Mark => ({
  kind,
  points: [[x, y]],
});
export const label = (text: string, x: number, y: number): Mark => ({ kind: 'label', points: [[x, y]], text });

export function box(kind: Shape, left: number, bottom: number, right: number, top: number): Mark {
  return outline(kind, [left, bottom], [right, bottom], [right, top], [left, top]);
}

export function circle(kind: Shape, radius: number): Mark {
  const angles = Array.from({ length: CIRCLE_POINTS }, (_, index) => (2 * Math.PI * index) / CIRCLE_POINTS);
  return outline(kind, ...angles.map((angle): Point => [radius * Math.cos(angle), radius * Math.sin(angle)]));
}

/** A dimension along the view's width, with its name at the height `labelY`. */
export function across(text: string, from: number, to: number, y: number, labelY = y + 11): Mark[] {
  return [line('dimension', [from, y], [to, y]), label(text, (from + to) / 2, labelY)];
}

/** A dimension along the view's height, with its name centred on `labelX`. */
export function upright(text: string, from: number, to: number, x: number, labelX: number): Mark[] {
  return [line('dimension', [x, from], [x, to]), label(text, labelX, (from + to) / 2)];
}

/** Only the places move, so that a label stays readable. */
export function moved(marks: readonly Mark[], move: (point: Point) => Point): Mark[] {
  return marks.map((mark) => ({ ...mark, points: mark.points.map(move) }) as Mark);
}

export const mirrored = (marks: readonly Mark[], xSign: number, ySign = 1): Mark[] =>
  moved(marks, ([x, y]) => [xSign * x, ySign * y]);

export const when = (condition: unknown, ...marks: Mark[]): Mark[] => (condition ? marks : []);
