// Pictures of the routines that touch one face. Each sideways one is drawn for X+, and then turned to its heading.
import type { RequestFor } from '../../../core/control/probing/requests.ts';
import {
  across,
  at,
  box,
  label,
  line,
  mirrored,
  moved,
  outline,
  upright,
  when,
  type Mark,
  type View,
} from './marks.ts';

type Sideways = Pick<RequestFor<'skew'>, 'axis' | 'direction'>;

function headed(marks: readonly Mark[], { axis, direction }: Sideways): Mark[] {
  return moved(mirrored(marks, direction), ([x, y]) => (axis === 0 ? [x, y] : [y, x]));
}

function besideTheWork({ axis, direction }: Sideways, ...more: Mark[]): View {
  const marks = [
    box('work', 20, -80, 105, 0),
    ...more,
    at('stylus', -60, -25),
    label('Start', -85, 0),
    ...across('Search', -60, 45, -58, -69),
  ];
  return { title: axis === 0 ? 'From the front' : 'From the right', marks: mirrored(marks, direction) };
}

export function zPlateViews({ thickness }: RequestFor<'zPlate'>): View[] {
  const top = thickness > 0 ? -20 : -45;
  const marks = [
    box('work', -105, -95, 105, -45),
    ...when(
      thickness > 0,
      box('plate', -40, -45, 30, top),
      line('dimension', [38, -45], [38, top]),
      label('Plate\nthickness', 72, -27),
    ),
    line('zero', [-110, -45], [110, -45]),
    label('Z0', 92, -57),
    at('stylus', -5, 42),
    label('Start', 24, 42),
    line('search', [-5, 35], [-5, top]),
    line('guide', [-52, 35], [-12, 35]),
    ...upright('Search\ndown', 35, -62, -52, -80),
  ];
  return [{ title: 'From the front', marks }];
}

export function edgeViews(request: RequestFor<'edge'>): View[] {
  const hasPlate = request.wall > 0;
  const face = hasPlate ? 4 : 20;
  const above = [
    box('work', 20, -85, 100, 85),
    ...when(hasPlate, box('plate', face, -35, 20, 35)),
    line('zero', [20, -105], [20, 105]),
    label(`${'XY'[request.axis]}0`, 36, 70),
    at('tip', -60, 0),
    label('Start', -85, 0),
    line('search', [-53, 0], [face, 0]),
  ];
  const side = besideTheWork(
    request,
    ...when(hasPlate, box('plate', face, -45, 20, 20), ...across('Plate\nthickness', face, 20, 28, 50)),
    line('search', [-53, -25], [face, -25]),
  );
  return [{ title: 'From above', marks: headed(above, request) }, side];
}

export function skewViews(request: RequestFor<'skew'>): View[] {
  const above = [
    outline('work', [35, -95], [105, -85], [80, 100], [10, 90]),
    line('zero', [36, -105], [8, 105]),
    at('tip', -45, -60),
    label('Start', -45, -84),
    line('search', [-38, -60], [30, -60]),
    line('travel', [-45, -53], [-45, 55]),
    line('search', [-45, 55], [15, 55]),
    line('dimension', [-60, -60], [-60, 55]),
    label('Spacing', request.axis === 0 ? -86 : -74, 0),
  ];
  const side = besideTheWork(request, line('search', [-53, -25], [20, -25]));
  return [{ title: 'From above', marks: headed(above, request) }, side];
}

export function toolLengthViews(): View[] {
  const marks = [
    box('work', -110, -105, 110, -85),
    box('plate', 40, -85, 70, -55),
    label('Tool setter', 5, -70),
    at('stylus', -75, -45),
    label('Start', -75, -64),
    line('travel', [-75, 8], [-75, 75], [55, 75], [55, 15]),
    label('Safe height', 0, 87),
    line('search', [55, 15], [55, -55]),
    ...upright('Longest\ntool', 15, -55, 38, 8),
  ];
  return [{ title: 'From the front', marks }];
}

export function paceViews(): View[] {
  const marks = [
    box('work', 80, -100, 110, 100),
    line('travel', [-95, 100], [-95, 30]),
    label('Travel feed', -55, 80),
    line('search', [-95, 30], [80, 30]),
    label('1. Search feed', 0, 42),
    line('travel', [80, -15], [-10, -15]),
    label('2. Back off', 35, -3),
    line('search', [-10, -60], [80, -60]),
    label('3. Touch feed', 30, -48),
    label('This touch counts', 18, -74),
  ];
  return [{ title: 'Every touch is made twice', marks }];
}
