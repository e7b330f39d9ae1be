<script setup lang="ts">
// The toolpath, with the stretch that the plots show and each method's tool at their cursor. A touch moves that cursor.
import { computed, ref, useTemplateRef, watchPostEffect } from 'vue';
import { themeColour, useThemeStore } from '../../app/theme-store.ts';
import ActionButton from '../../common/ActionButton.vue';
import { useSize } from '../../common/listen.ts';
import { useUnitsStore } from '../../units/store.ts';
import { titleOf } from '../method-words.ts';
import { nearestRow, outlineOf, projectionOf, VIEWS, type View } from './flat-path.ts';
import { rowAt } from './series.ts';
import { usePlotStore } from './store.ts';

const MARKER_PX = 5;
const MARKER_GROWTH_PX = 2.5;

const plots = usePlotStore();
const themes = useThemeStore();
const units = useUnitsStore();
const canvas = useTemplateRef('canvas');
const size = useSize(canvas);
const view = ref<View>('Top');

const project = computed(() => plots.lead && projectionOf(plots.lead.traces, view.value, size.value));
const whole = computed(
  () => plots.lead && project.value && outlineOf(plots.lead.traces, project.value, 0, plots.lead.places.length - 1),
);
const inView = computed(() => {
  const { lead, viewport } = plots;
  if (!lead || !project.value || !viewport.isZoomed) return undefined;
  const [first, last] = [viewport.span.min, viewport.span.max].map((place) => rowAt(lead.places, place));
  return outlineOf(lead.traces, project.value, first, last);
});

const place = computed(() => {
  const { lead, viewport } = plots;
  if (!lead || viewport.cursor === undefined) return undefined;
  const { line, time, x, y, z } = lead.traces;
  const row = rowAt(lead.places, viewport.cursor);
  return {
    when: `${titleOf(lead.method)}: line ${line[row]}, at ${time[row].toFixed(3)} s`,
    where: `Machine ${[x, y, z].map((values, axis) => `${'XYZ'[axis]} ${units.formatLength(values[row])}`).join('  ')}`,
  };
});

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context || !whole.value || !project.value || !themes.theme) return;
  context.canvas.width = Math.max(1, devicePixelRatio * size.value.width);
  context.canvas.height = Math.max(1, devicePixelRatio * size.value.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  const stroke = (path: Path2D, colour: string, lineWidth: number): void => {
    Object.assign(context, { strokeStyle: themeColour(colour), lineWidth, lineJoin: 'round' });
    context.stroke(path);
  };
  stroke(whole.value, inView.value ? 'travel' : 'path', 1);
  if (inView.value) stroke(inView.value, 'text', 2);
  const { cursor } = plots.viewport;
  if (cursor === undefined) return;
  // Rings of different sizes, so that each shows where they coincide.
  for (const [i, { traces, places, pen }] of plots.overlays.entries()) {
    const ring = new Path2D();
    ring.arc(...project.value(traces, rowAt(places, cursor)), MARKER_PX + i * MARKER_GROWTH_PX, 0, 2 * Math.PI);
    stroke(ring, pen.colour, 2);
  }
});

function onPointer({ buttons, offsetX, offsetY }: PointerEvent): void {
  const { lead } = plots;
  if (buttons === 0 || !lead || !project.value) return;
  plots.viewport.moveCursor(lead.places[nearestRow(lead.traces, project.value, offsetX, offsetY)]);
}
</script>

<template>
  <section class="panel path" aria-label="Toolpath at the cursor">
    <div class="picture" data-picture>
      <canvas
        ref="canvas"
        role="img"
        :aria-label="`The toolpath, ${view} view`"
        @pointerdown="onPointer"
        @pointermove="onPointer"
      />
      <p class="one-line" data-testid="lab-place">{{ place?.when ?? 'Touch the path or a plot' }}</p>
      <p class="caption one-line where">{{ place?.where ?? 'to set the cursor.' }}</p>
    </div>
    <div class="views" role="group" aria-label="View">
      <ActionButton v-for="(_, name) in VIEWS" :key="name" :aria-pressed="name === view" @press="view = name">
        {{ name }}
      </ActionButton>
    </div>
  </section>
</template>

<style scoped>
.path {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 3.25rem;
  gap: 0.25rem;
  padding: var(--gap);
}

.picture {
  display: grid;
  grid-template: minmax(0, 1fr) auto auto / minmax(0, 1fr);
}

canvas {
  width: 100%;
  height: 100%;
  border-radius: var(--radius);
  background: var(--well);
  cursor: crosshair;
  touch-action: none;
}

canvas + p {
  margin-top: 0.25rem;
}

.where {
  white-space: pre;
}

.views {
  display: grid;
  align-content: start;
  gap: 0.25rem;
}

.button {
  padding: 0;
}
</style>
