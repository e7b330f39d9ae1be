<script setup lang="ts">
// One plot of a set. The cursor is an element of its own, so that moving it draws no chart.
import type { ChartArea } from 'chart.js';
import { computed, onUnmounted, shallowRef, useTemplateRef, watch } from 'vue';
import { useThemeStore } from '../../app/theme-store.ts';
import { formatFigure } from '../figures.ts';
import type { LineChart } from './chart-parts.ts';
import { LIMIT_PEN } from './pens.ts';
import PenSample from './PenSample.vue';
import { rowAt, type Plot } from './series.ts';
import { createTraceChart, showSpan } from './trace-chart.ts';
import { obeyKey, type Viewport } from './viewport.ts';

const props = defineProps<{ plot: Plot; viewport: Viewport; hasPlaces: boolean }>();
const themes = useThemeStore();
const canvas = useTemplateRef('canvas');
const area = shallowRef<ChartArea>();
let chart: LineChart | undefined;

// One watcher, so that a chart is never given the lines of another plot than its own.
watch(
  [() => props.viewport.span, canvas, () => props.plot, () => themes.theme],
  ([span, ...makings], [, ...before]) => {
    if (makings.some((making, i) => making !== before[i])) {
      chart?.destroy();
      const onLayout = (laidOut: ChartArea): void => void (area.value = laidOut);
      chart = canvas.value ? createTraceChart(canvas.value, props.viewport, props.hasPlaces, onLayout) : undefined;
    }
    if (chart) showSpan(chart, props.plot, span);
  },
  { flush: 'post' },
);
onUnmounted(() => chart?.destroy());

const legend = computed(() => {
  const { series, factor, limit } = props.plot;
  const { cursor } = props.viewport;
  const entries = series.map(({ label, pen, places, values }) => ({
    label,
    pen,
    figure: cursor === undefined ? '' : formatFigure(factor * values[rowAt(places, cursor)]),
  }));
  return limit ? [...entries, { ...limit, pen: LIMIT_PEN, figure: formatFigure(factor * limit.value) }] : entries;
});

const cursorStyle = computed(() => {
  const { cursor, span } = props.viewport;
  if (!area.value || cursor === undefined || cursor < span.min || cursor > span.max) return undefined;
  const { left, top, right, bottom } = area.value;
  const x = left + ((right - left) * (cursor - span.min)) / (span.max - span.min);
  return { left: `${x}px`, top: `${top}px`, height: `${bottom - top}px` };
});

/** A drag pans a plot that is zoomed, and otherwise takes the cursor along. */
function onPointer(event: PointerEvent): void {
  const { viewport } = props;
  const isDrag = event.type === 'pointermove';
  if (!area.value || !canvas.value || !event.isPrimary || (isDrag && (event.buttons === 0 || viewport.isZoomed)))
    return;
  const { left, right } = area.value;
  const share = (event.clientX - canvas.value.getBoundingClientRect().left - left) / (right - left);
  const { min, max } = viewport.span;
  viewport.moveCursor(min + (max - min) * Math.min(1, Math.max(0, share)));
}
</script>

<template>
  <div class="trace" role="group" :aria-label="plot.title">
    <div class="legend">
      <h2 class="heading">
        {{ plot.title }} <span class="caption">{{ plot.unit }}</span>
      </h2>
      <p v-for="{ label, pen, figure } in legend" :key="label" class="caption">
        <PenSample :pen="pen" />{{ label }} <b>{{ figure }}</b>
      </p>
    </div>
    <div
      class="plot"
      role="slider"
      :aria-label="`Cursor on ${plot.title}`"
      aria-valuemin="0"
      :aria-valuemax="viewport.end"
      :aria-valuenow="viewport.cursor ?? 0"
      :aria-valuetext="legend.map(({ label, figure }) => `${label} ${figure}`).join(', ')"
      tabindex="0"
      data-takes-keys
      @pointerdown="onPointer"
      @pointermove="onPointer"
      @keydown="obeyKey(viewport, $event)"
    >
      <canvas ref="canvas" />
      <div v-if="cursorStyle" class="cursor" :style="cursorStyle" data-testid="lab-cursor" />
    </div>
  </div>
</template>

<style scoped>
.trace {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}

.legend {
  display: flex;
  align-items: baseline;
  gap: 0.5rem;
  padding: 0 0.25rem;
  overflow: hidden;
  white-space: nowrap;
}

h2 {
  margin-right: auto;
}

h2 .caption {
  font-weight: 400;
}

.legend canvas {
  margin-right: 0.25rem;
}

b {
  display: inline-block;
  min-width: 2.75rem;
  color: var(--text);
}

.plot {
  position: relative;
  overflow: hidden;
  border-radius: var(--radius);
  outline-offset: -2px;
  font-size: 0.75rem;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}

.plot > * {
  position: absolute;
}

.cursor {
  border-left: 1px solid var(--text);
  pointer-events: none;
}
</style>
