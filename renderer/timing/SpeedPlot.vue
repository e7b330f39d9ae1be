<script setup lang="ts">
// The timeline. Whatever moves on it is an element of its own, so that the chart is drawn once for each plan.
import type { ChartArea } from 'chart.js';
import { computed, onUnmounted, shallowRef, useTemplateRef, watch } from 'vue';
import type { TimingPreview } from '../../core/service/protocol/messages.ts';
import { useThemeStore } from '../app/theme-store.ts';
import { KEY_STEPS } from '../common/cursor-keys.ts';
import { useProgramStore } from '../program/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { useUnitsStore } from '../units/store.ts';
import type { SpeedChart } from './speed-chart.ts';
import { useTimingStore } from './store.ts';
import { plannedSecondsAt } from './time-left.ts';

const LABEL_PX = 30;

const props = defineProps<{ timing: TimingPreview; readOut: string | undefined }>();
const themes = useThemeStore();
const program = useProgramStore();
const progress = useTimingStore();
const place = usePlaceStore();
const units = useUnitsStore();
const canvas = useTemplateRef('canvas');
const area = shallowRef<ChartArea>();
let chart: SpeedChart | undefined;

async function draw(): Promise<void> {
  // chart.js is not needed until there is a plan.
  const { drawSpeedChart } = await import('./speed-chart.ts');
  chart?.destroy();
  if (canvas.value)
    chart = drawSpeedChart(canvas.value, props.timing, units.fromMillimetres, (laidOut) => (area.value = laidOut));
}

// After the frame that shows the rest of a new plan: together they would stall the page for too long.
watch([() => props.timing, () => themes.theme, () => units.name], () => requestAnimationFrame(() => setTimeout(draw)), {
  immediate: true,
});
onUnmounted(() => chart?.destroy());

const total = computed(() => props.timing.times.at(-1) ?? 0);
const width = computed(() => (area.value ? area.value.right - area.value.left : 0));
const pxAt = (seconds: number): number => Math.round((width.value * seconds) / total.value) || 0;

/** A label that would run into the one before is left out. */
const toolChanges = computed(() => {
  let labelledAt = -Infinity;
  return (program.analysis?.toolChanges ?? []).map((change) => {
    const px = pxAt(plannedSecondsAt(props.timing, change));
    if (px - labelledAt < LABEL_PX) return { px, label: undefined };
    labelledAt = px;
    return { px, label: `T${change.tool}` };
  });
});

function goTo(share: number): void {
  place.choose({ seconds: total.value * Math.min(1, Math.max(0, share)) });
}

function onPointer(event: PointerEvent): void {
  const plot = event.currentTarget as HTMLElement;
  if (event.type === 'pointerdown') plot.setPointerCapture(event.pointerId);
  if (!area.value || !plot.hasPointerCapture(event.pointerId)) return;
  goTo((event.clientX - plot.getBoundingClientRect().left - area.value.left) / width.value);
}

function onKey(event: KeyboardEvent): void {
  const step = KEY_STEPS[event.key];
  if (step === undefined) return;
  event.preventDefault();
  goTo(((place.moment?.seconds ?? 0) / total.value || 0) + step);
}
</script>

<template>
  <div
    class="plot"
    role="slider"
    aria-label="Timeline"
    aria-valuemin="0"
    :aria-valuemax="total"
    :aria-valuenow="place.moment?.seconds ?? 0"
    :aria-valuetext="readOut"
    tabindex="0"
    data-takes-keys
    @pointerdown="onPointer"
    @pointermove="onPointer"
    @keydown="onKey"
  >
    <canvas ref="canvas" />
    <div
      v-if="area"
      class="area"
      :style="{ left: `${area.left}px`, top: `${area.top}px`, height: `${area.bottom - area.top}px` }"
    >
      <div
        v-if="progress.shareDone !== undefined"
        class="done"
        :style="{ width: `${pxAt(progress.shareDone * total)}px` }"
        data-testid="speed-cursor"
      />
      <div
        v-for="({ px, label }, index) in toolChanges"
        :key="index"
        class="change"
        :style="{ left: `${px}px` }"
        data-testid="tool-change"
      >
        <b v-if="label">{{ label }}</b>
      </div>
      <div v-if="place.moment" class="chosen" :style="{ left: `${pxAt(place.moment.seconds)}px` }" />
    </div>
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  min-height: 0;
  overflow: hidden;
  border-radius: var(--radius);
  font-size: 0.75rem;
  cursor: ew-resize;
  touch-action: none;
  user-select: none;
}

canvas,
.area,
.area > div,
b {
  position: absolute;
}

.area > div {
  height: 100%;
}

.done {
  border-right: 2px solid var(--go);
  background: color-mix(in srgb, var(--go) 16%, transparent);
}

.change {
  border-left: 1px solid var(--text);
}

b {
  left: -1px;
  padding: 0 0.1875rem;
  border: 1px solid var(--text);
  background: var(--panel);
}

.chosen {
  margin-left: -1px;
  border-left: 2px solid var(--text);
}

.chosen::after {
  position: absolute;
  bottom: -0.4375rem;
  left: calc(-0.4375rem - 1px);
  width: 0.875rem;
  height: 0.875rem;
  border-radius: 50%;
  background: var(--text);
  content: '';
}
</style>
