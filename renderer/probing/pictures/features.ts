// Pictures of corners, drawn for the front left and then mirrored, of bores and bosses, and of a height map's grid.
import { headingsTo } from '../../../core/control/probing/corners.ts';
import type { RequestFor } from '../../../core/control/probing/requests.ts';
import { across, at, box, circle, label, line, mirrored, outline, upright, when } from './marks.ts';
import type { Mark, Point, View } from './marks.ts';

/** More points than this along a side are drawn as this many. */
const MAX_DRAWN_POINTS = 10;
const SIDES: readonly Point[] = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

function atCorner({ corner }: RequestFor<'outsideCorner' | 'insideCorner'>, above: Mark[], front: Mark[]): View[] {
  const [x, y] = headingsTo(corner).map(({ direction }) => -direction);
  return [
    { title: 'From above', marks: mirrored(above, x, y) },
    { title: 'From the front', marks: mirrored(front, x) },
  ];
}

/** With the start at (x, 45) over a top at `top`: the way out to `outX`, down, and in to `faceX`. */
function overAndDown(x: number, outX: number, faceX: number, top: number, touchesTop: boolean): Mark[] {
  return [
    at('stylus', x, 52),
    line('travel', [x - 7, 45], [outX, 45], [outX, -45]),
    line('search', [outX, -45], [faceX, -45]),
    line('guide', [outX - 10, touchesTop ? top : 45], [touchesTop ? faceX : outX, touchesTop ? top : 45]),
    line('dimension', [outX - 10, touchesTop ? top : 45], [outX - 10, -45]),
    label('Depth', outX - 12, -58),
    ...when(touchesTop, line('search', [x, 45], [x, top]), label('Search\ndown', x + 29, 38)),
  ];
}

export function outsideCornerViews(request: RequestFor<'outsideCorner'>): View[] {
  const hasThickness = (request.top?.thickness ?? 0) > 0;
  const face = request.wall > 0 ? -34 : -20;
  const top = hasThickness ? 0 : -14;
  const hasPlate = request.wall > 0 || hasThickness;
  const above = [
    box('work', -20, -20, 105, 105),
    ...when(hasPlate, box('plate', face, face, 55, 55)),
    line('travel', [15, 15], [-80, 15], [-80, 2]),
    line('search', [-80, 2], [face, 2]),
    line('travel', [15, 15], [15, -80], [2, -80]),
    line('search', [2, -80], [2, face]),
    at('tip', 15, 15),
    label('Start', 38, 30),
    at('origin', -20, -20),
    line('guide', [-80, 15], [-80, 68]),
    line('guide', [15, 15], [15, 68]),
    line('dimension', [-80, 68], [15, 68]),
    label('Step out', -52, 79),
  ];
  const front = [
    ...when(hasPlate, box('plate', face, -60, 35, top)),
    box('work', -20, -100, 105, -14),
    ...overAndDown(10, -75, face, top, request.top !== undefined),
    ...when(request.top, at('origin', -20, -14)),
    ...when(hasThickness, line('dimension', [42, top], [42, -14]), label('Plate\nthickness', 78, 3)),
    ...when(request.wall > 0, line('dimension', [face, -68], [-20, -68]), label('Plate wall', -52, -82)),
  ];
  return atCorner(request, above, front);
}

export function insideCornerViews(request: RequestFor<'insideCorner'>): View[] {
  const hasThickness = (request.top?.thickness ?? 0) > 0;
  const face = request.wall > 0 ? -41 : -55;
  const floor = hasThickness ? -46 : -60;
  const above = [
    outline('work', [-100, -100], [105, -100], [105, -55], [-55, -55], [-55, 105], [-100, 105]),
    ...when(request.wall > 0, outline('plate', [-55, -55], [50, -55], [50, face], [face, face], [face, 50], [-55, 50])),
    line('search', [20, 20], [face, 20]),
    line('search', [20, 20], [20, face]),
    at('tip', 20, 20),
    label('Start', 48, 20),
    at('origin', -55, -55),
    line('guide', [20, 20], [20, 64]),
    ...across('Search', -72, 20, 64),
  ];
  const front = [
    outline('work', [-100, -100], [105, -100], [105, -60], [-55, -60], [-55, 40], [-100, 40]),
    ...when(request.wall > 0, box('plate', -55, -60, face, 25), ...across('Plate wall', -55, face, 48)),
    ...when(
      hasThickness,
      box('plate', -55, -60, 35, floor),
      line('dimension', [42, -60], [42, floor]),
      label('Plate\nthickness', 78, -43),
    ),
    at('stylus', 20, 7),
    line('search', [13, 7], [face, 7]),
    ...when(request.top, line('search', [20, 0], [20, floor]), label('Search\ndown', -8, -19), at('origin', -55, -60)),
  ];
  return atCorner(request, above, front);
}

export function boreViews(): View[] {
  const above = [
    box('work', -100, -100, 100, 100),
    circle('hole', 72),
    ...SIDES.map(([x, y]) => line('search', [12 * x, 12 * y], [72 * x, 72 * y])),
    at('origin', 0, 0),
    at('tip', 20, 20),
    label('Start', 32, 38),
  ];
  const front = [
    box('work', -105, -80, -72, 10),
    box('work', 72, -80, 105, 10),
    line('search', [0, -20], [-72, -20]),
    line('search', [0, -20], [72, -20]),
    at('stylus', 0, -20),
    ...across('Rough diameter', -72, 72, -65),
  ];
  return [
    { title: 'From above', marks: above },
    { title: 'From the front', marks: front },
  ];
}

export function bossViews({ top }: RequestFor<'boss'>): View[] {
  const above = [
    circle('work', 48),
    ...SIDES.map(([x, y]) => line('search', [95 * x, 95 * y], [48 * x, 48 * y])),
    at('origin', 0, 0),
    at('tip', 14, 14),
    label('Start', -8, 30),
    line('guide', [48, 0], [48, -55]),
    line('guide', [95, 0], [95, -55]),
    ...across('Clearance', 48, 95, -55, -67),
  ];
  const front = [
    outline('work', [-105, -100], [105, -100], [105, -72], [70, -72], [70, -5], [-26, -5], [-26, -72], [-105, -72]),
    ...overAndDown(22, -73, -26, -5, top !== undefined),
    ...when(top, at('origin', 22, -5)),
    ...across('Rough\ndiameter', -26, 70, -62, -44),
  ];
  return [
    { title: 'From above', marks: above },
    { title: 'From the front', marks: front },
  ];
}

export function heightMapViews(request: RequestFor<'heightMap'>): View[] {
  const [xs, ys] = [request.columns, request.rows].map((asked) => {
    const length = Math.max(2, Math.min(MAX_DRAWN_POINTS, Math.round(asked) || 2));
    return Array.from({ length }, (_, index) => -75 + (150 * index) / (length - 1));
  });
  const points = ys.flatMap((y, row) => xs.map((x): Point => [row % 2 === 0 ? x : -x, y]));
  const above = [
    box('work', -100, -102, 100, 102),
    line('guide', ...points),
    ...points.map(([x, y]) => at('dot', x, y)),
    label('From X, Y', -62, -90),
    label('To X, Y', 68, 90),
  ];
  const surface = Array.from({ length: 22 }, (_, index): Point => [105 - 10 * index, -18 + 12 * Math.sin(index / 3.5)]);
  const front = [
    outline('work', [-105, -90], [105, -90], ...surface),
    line('zero', [-110, -18], [110, -18]),
    label('Z0', -98, -7),
    at('stylus', -70, 42),
    line('search', [-70, 35], [-70, -29]),
    line('travel', [-63, 35], [-15, 35]),
    line('search', [-15, 35], [-15, -21]),
    ...upright('Above Z0', 35, -18, 30, 66),
    ...upright('Below Z0', -18, -65, 30, 66),
  ];
  return [
    { title: 'From above', marks: above },
    { title: 'From the front', marks: front },
  ];
}
