<script setup lang="ts">
import { onUnmounted, useTemplateRef, watch } from 'vue';
import { useThemeStore } from '../../app/theme-store.ts';
import type { LineChart } from '../plots/chart-parts.ts';
import { angleOf } from './quarter.ts';
import { createStaircaseChart, showStaircase } from './staircase-chart.ts';
import { usePulseStore, type Generator } from './store.ts';

const WHEEL_ZOOM = 1.25;

const props = defineProps<{ generator: Generator }>();
const pulses = usePulseStore();
const themes = useThemeStore();
const canvas = useTemplateRef('canvas');
let chart: LineChart | undefined;

const show = (): void => chart && showStaircase(chart, props.generator, pulses.radius, pulses.viewport);

function draw(): void {
  chart?.destroy();
  chart = canvas.value ? createStaircaseChart(canvas.value, props.generator) : undefined;
  show();
}

watch([canvas, () => themes.theme], draw, { flush: 'post' });
watch([() => props.generator, () => pulses.viewport.span, () => pulses.viewport.cursor], show, { flush: 'post' });
onUnmounted(() => chart?.destroy());

function onPointer({ buttons, offsetX, offsetY }: PointerEvent): void {
  if (buttons === 0 || !chart) return;
  const { x, y } = chart.scales;
  const angle = angleOf(x.getValueForPixel(offsetX) ?? 0, y.getValueForPixel(offsetY) ?? 0);
  const { min, max } = pulses.viewport.span;
  pulses.viewport.moveCursor(Math.min(max, Math.max(min, angle)));
}
</script>

<template>
  <div class="staircase">
    <h2 class="heading">{{ generator.label }}</h2>
    <div class="square">
      <canvas
        ref="canvas"
        role="img"
        :aria-label="`The pulses of ${generator.label} against the true circle`"
        @pointerdown="onPointer"
        @pointermove="onPointer"
        @wheel.prevent="pulses.viewport.zoom(WHEEL_ZOOM ** -Math.sign($event.deltaY))"
      />
    </div>
  </div>
</template>

<style scoped>
h2 {
  margin-bottom: -1.5rem;
  padding-left: 2.4375rem;
}

.square {
  position: relative;
  aspect-ratio: 1;
  font-size: 0.75rem;
}

canvas {
  position: absolute;
  cursor: crosshair;
  touch-action: none;
}
</style>
