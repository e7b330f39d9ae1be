import { Chart, Filler, LinearScale, LineController, LineElement, PointElement, type ChartArea } from 'chart.js';
import type { TimingPreview } from '../../core/service/protocol/messages.ts';
import { themeColour } from '../app/theme-store.ts';
import { formatDuration } from '../common/format.ts';
import { averagedSeries, tickSecondsFor, type PlotPoint } from './speed-series.ts';

Chart.register(Filler, LinearScale, LineController, LineElement, PointElement);

export type SpeedChart = Chart<'line', PlotPoint[]>;

const COLUMNS = 200;

/** Plots in the present theme. `onLayout` gets the plot's rectangle, over which the caller moves its own cursor. */
export function drawSpeedChart(
  canvas: HTMLCanvasElement,
  { times, speeds, feeds }: TimingPreview,
  fromMillimetres: (millimetres: number) => number,
  onLayout: (area: ChartArea) => void,
): SpeedChart {
  const totalSeconds = times.at(-1) ?? 0;
  const { fontFamily, fontSize } = getComputedStyle(canvas);
  const ticks = { color: themeColour('muted'), font: { family: fontFamily, size: parseFloat(fontSize) } };
  const lines = { grid: { color: themeColour('grid') }, border: { color: themeColour('edge') } };
  const seriesOf = (values: Float32Array): PlotPoint[] =>
    averagedSeries(times, values, COLUMNS).map(({ x, y }) => ({ x, y: fromMillimetres(y) }));
  return new Chart(canvas, {
    type: 'line',
    data: {
      datasets: [
        {
          data: seriesOf(feeds),
          borderColor: themeColour('text'),
          borderWidth: 2,
          borderDash: [5, 4],
          stepped: true,
        },
        {
          data: seriesOf(speeds),
          borderColor: themeColour('muted'),
          backgroundColor: `${themeColour('faint')}50`,
          borderWidth: 1,
          fill: 'origin',
        },
      ],
    },
    options: {
      animation: false,
      parsing: false,
      events: [],
      maintainAspectRatio: false,
      // Room for the timeline's handle at the end.
      layout: { padding: { right: 10 } },
      elements: { point: { radius: 0 } },
      scales: {
        x: {
          ...lines,
          type: 'linear',
          min: 0,
          max: totalSeconds,
          ticks: {
            ...ticks,
            stepSize: tickSecondsFor(totalSeconds),
            includeBounds: false,
            maxRotation: 0,
            callback: (seconds) => formatDuration(Number(seconds)),
          },
        },
        y: {
          ...lines,
          type: 'linear',
          min: 0,
          ticks: { ...ticks, maxTicksLimit: 6, callback: (feed) => String(feed) },
        },
      },
    },
    plugins: [{ id: 'cursor-area', afterLayout: (chart) => onLayout({ ...chart.chartArea }) }],
  });
}
