// What the lab's charts have in common, in the present theme.
import { Chart, LinearScale, LineController, LineElement, PointElement } from 'chart.js';
import type { ChartDataset, ChartOptions, ScaleOptions } from 'chart.js';
import { themeColour } from '../../app/theme-store.ts';
import type { Pen } from './pens.ts';
import type { Point } from './series.ts';

Chart.register(LinearScale, LineController, LineElement, PointElement);

export type LineChart = Chart<'line', Point[]>;

export const STILL: ChartOptions<'line'> = {
  animation: false,
  parsing: false,
  events: [],
  maintainAspectRatio: false,
  elements: { point: { radius: 0 }, line: { borderJoinStyle: 'bevel' } },
};

export function lineOf({ colour, dashes }: Pen, data: Point[], borderWidth = 1.5): ChartDataset<'line', Point[]> {
  return { data, borderColor: themeColour(colour), borderDash: dashes, borderWidth };
}

export function axisOf(
  canvas: HTMLCanvasElement,
  ticks: { maxTicksLimit: number; display?: boolean; precision?: number },
): ScaleOptions<'linear'> & { type: 'linear' } {
  const { fontFamily, fontSize } = getComputedStyle(canvas);
  return {
    type: 'linear',
    grid: { color: themeColour('grid'), tickLength: 4 },
    border: { color: themeColour('edge') },
    ticks: {
      ...ticks,
      color: themeColour('muted'),
      font: { family: fontFamily, size: parseFloat(fontSize) },
      includeBounds: false,
      maxRotation: 0,
      callback: (value) => String(Number(Number(value).toPrecision(7))),
    },
  };
}
