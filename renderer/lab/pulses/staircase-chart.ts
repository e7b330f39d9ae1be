import { Chart } from 'chart.js';
import { themeColour } from '../../app/theme-store.ts';
import { axisOf, lineOf, STILL, type LineChart } from '../plots/chart-parts.ts';
import { LIMIT_PEN } from '../plots/pens.ts';
import { rowAt, type Point } from '../plots/series.ts';
import type { Viewport } from '../plots/viewport.ts';
import { angleOf, pointAt, QUARTER_DEGREES, squareAround } from './quarter.ts';
import type { Generator } from './store.ts';

/** More steps than this are each under a pixel. */
const MAX_POINTS = 400;
const ARC_PIECES = 64;
/** Room for the figures of either axis, so that the plot is square and the circle round. */
const AXIS_EMS = 3.25;

export function createStaircaseChart(canvas: HTMLCanvasElement, { pen }: Generator): LineChart {
  const room = AXIS_EMS * parseFloat(getComputedStyle(canvas).fontSize);
  const axis = (): ReturnType<typeof axisOf> => axisOf(canvas, { maxTicksLimit: 6, precision: 0 });
  const cursor = { data: [], pointRadius: 5, pointBorderWidth: 2, pointBorderColor: themeColour('text') };
  return new Chart(canvas, {
    type: 'line',
    data: { datasets: [cursor, lineOf({ ...pen, dashes: [] }, [], 2), lineOf(LIMIT_PEN, [], 1)] },
    options: {
      ...STILL,
      layout: { autoPadding: false },
      scales: {
        x: {
          ...axis(),
          afterFit: (scale) => Object.assign(scale, { height: room / 2, paddingLeft: 0, paddingRight: room / 3 }),
        },
        y: {
          ...axis(),
          afterFit: (scale) => Object.assign(scale, { width: room, paddingTop: room / 2 + room / 3, paddingBottom: 0 }),
        },
      },
    },
  });
}

export function showStaircase(chart: LineChart, generator: Generator, radius: number, viewport: Viewport): void {
  const { places } = generator;
  const { x, y } = squareAround(viewport.span, radius);
  const [from, to] = [angleOf(x.min, y.max), angleOf(x.max, y.min)].map((angle) =>
    Math.min(QUARTER_DEGREES, Math.max(0, angle)),
  );
  const [first, last] = [Math.max(0, rowAt(places, from) - 1), Math.min(places.length - 1, rowAt(places, to) + 1)];
  const pulseAt = (row: number): Point => ({ x: generator.x[row], y: generator.y[row] });
  const pieces = Math.min(MAX_POINTS, last - first);
  const [cursor, steps, circle] = chart.data.datasets;
  cursor.data = viewport.cursor === undefined ? [] : [pulseAt(rowAt(places, viewport.cursor))];
  steps.data = Array.from({ length: pieces + 1 }, (_, i) => pulseAt(first + Math.round((i * (last - first)) / pieces)));
  circle.data = Array.from({ length: ARC_PIECES + 1 }, (_, i) =>
    pointAt(from + ((to - from) * i) / ARC_PIECES, radius),
  );
  Object.assign(chart.options.scales?.x ?? {}, x);
  Object.assign(chart.options.scales?.y ?? {}, y);
  chart.update('none');
}
