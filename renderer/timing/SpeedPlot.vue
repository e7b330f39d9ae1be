<script setup lang="ts">
import type { ChartArea } from 'chart.js';
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watch } from 'vue';
import type { TimingPreview } from '../../core/service/protocol/messages.ts';
import { useThemeStore } from '../app/theme-store.ts';
import { drawSpeedChart, type SpeedChart } from './speed-chart.ts';

const props = defineProps<{ timing: TimingPreview; shareDone: number | undefined }>();
const themes = useThemeStore();
const canvas = useTemplateRef('canvas');
const area = shallowRef<ChartArea>();
let chart: SpeedChart | undefined;

function draw(): void {
  chart?.destroy();
  if (canvas.value) chart = drawSpeedChart(canvas.value, props.timing, (laidOut) => (area.value = laidOut));
}

onMounted(draw);
watch([() => props.timing, () => themes.theme], draw);
onUnmounted(() => chart?.destroy());

// An element of its own, so that a running job never redraws the chart.
const cursorStyle = computed(() => {
  if (!area.value || props.shareDone === undefined) return undefined;
  const { left, right, top, bottom } = area.value;
  const width = Math.round((right - left) * props.shareDone);
  return { left: `${left}px`, top: `${top}px`, height: `${bottom - top}px`, width: `${width}px` };
});
</script>

<template>
  <div class="plot">
    <canvas ref="canvas" role="img" aria-label="Planned speed and programmed feed over the cycle" />
    <div v-if="cursorStyle" class="cursor" :style="cursorStyle" data-testid="speed-cursor" />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  min-height: 0;
  overflow: hidden;
  font-size: 0.75rem;
}

canvas,
.cursor {
  position: absolute;
}

.cursor {
  border-right: 2px solid var(--go);
  background: color-mix(in srgb, var(--go) 16%, transparent);
}
</style>
