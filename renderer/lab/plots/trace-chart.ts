import { Chart, type ChartArea } from 'chart.js';
import zoomPlugin from 'chartjs-plugin-zoom';
import { axisOf, lineOf, STILL, type LineChart } from './chart-parts.ts';
import { LIMIT_PEN } from './pens.ts';
import { pointsIn, valueSpanOf, type Plot } from './series.ts';
import { MIN_SPAN_SHARE, type Span, type Viewport } from './viewport.ts';

const PIXELS_A_COLUMN = 2;
/** The same for every plot, so that those above each other line up. */
const VALUE_AXIS_EMS = 5.25;

/** It is empty until `showSpan`. `onLayout` gets the plot's rectangle, over which the caller moves the cursor. */
export function createTraceChart(
  canvas: HTMLCanvasElement,
  viewport: Viewport,
  hasPlaces: boolean,
  onLayout: (area: ChartArea) => void,
): LineChart {
  const axisWidth = VALUE_AXIS_EMS * parseFloat(getComputedStyle(canvas).fontSize);
  const share = ({ chart }: { chart: Chart }): void =>
    viewport.show({ min: chart.scales.x.min, max: chart.scales.x.max });
  return new Chart(canvas, {
    type: 'line',
    data: { datasets: [] },
    options: {
      ...STILL,
      scales: {
        x: {
          ...axisOf(canvas, { maxTicksLimit: 12, display: hasPlaces }),
          afterFit: (scale) => (scale.paddingRight = axisWidth / 4),
        },
        y: {
          ...axisOf(canvas, { maxTicksLimit: 6 }),

          afterFit: (scale) => (scale.width = axisWidth),
        },
      },
      plugins: {
        zoom: {
          limits: { x: { min: 0, max: viewport.end, minRange: MIN_SPAN_SHARE * viewport.end } },
          zoom: { mode: 'x', wheel: { enabled: true, speed: 0.25 }, pinch: { enabled: true }, onZoom: share },
          pan: { mode: 'x', enabled: true, onPanStart: () => viewport.isZoomed, onPan: share },
        },
      },
    },
    plugins: [zoomPlugin, { id: 'cursor-area', afterLayout: (chart) => onLayout({ ...chart.chartArea }) }],
  });
}

/** The chart is only ever given a few points for each column of pixels, however long the job. */
export function showSpan(chart: LineChart, { series, factor, limit, isSigned }: Plot, span: Span): void {
  const columns = Math.max(1, chart.width / PIXELS_A_COLUMN);
  const levels = limit ? [limit.value, ...(isSigned ? [-limit.value] : [])] : [];
  const lines = [
    ...series.map((one) =>
      lineOf(one.pen, pointsIn(one, span, columns, factor), one.pen === LIMIT_PEN ? 1 : undefined),
    ),
    ...levels.map((level) =>
      lineOf(
        LIMIT_PEN,
        [span.min, span.max].map((x) => ({ x, y: factor * level })),
        1,
      ),
    ),
  ];
  if (chart.data.datasets.length === 0) chart.data.datasets = lines;
  else lines.forEach(({ data }, i) => (chart.data.datasets[i].data = data));
  Object.assign(chart.options.scales?.x ?? {}, span);
  Object.assign(chart.options.scales?.y ?? {}, valueSpanOf(lines.flatMap(({ data }) => data)));
  chart.update('none');
}
