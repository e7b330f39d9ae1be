<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { ROTARY } from '../../core/geometry/pose.ts';
import { useThemeStore } from '../app/theme-store.ts';
import ActionButton from '../common/ActionButton.vue';
import { dropFocus } from '../common/focus.ts';
import { useSize } from '../common/listen.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useRestartStore } from '../restart/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { useUnitsStore } from '../units/store.ts';
import ColourKey from './ColourKey.vue';
import JobExtent from './JobExtent.vue';
import ToolpathLegend from './ToolpathLegend.vue';
import ToolpathMarkers from './ToolpathMarkers.vue';
import ToolpathNotes from './ToolpathNotes.vue';
import ToolpathStrokes from './ToolpathStrokes.vue';
import { useColourStore } from './colour-store.ts';
import './colours.css';
import { distanceTouched } from './screen-map.ts';
import { ToolpathScene, type Projection } from './toolpath-scene.ts';
import { GRID_MILLIMETRES } from './travel-box.ts';
import { travelOf } from './travel-outline.ts';
import type { ViewName } from './view-camera.ts';

const VIEWS: Record<ViewName, string> = { '3d': '3D', top: 'Top', front: 'Front', side: 'Side' };
/** A pointer that goes further than this is turning the view. */
const TAP_PX = 8;
const REACH_PX = 22;

const connection = useConnectionStore();
const machine = useMachineStore();
const themes = useThemeStore();
const colours = useColourStore();
const place = usePlaceStore();
const restart = useRestartStore();
const units = useUnitsStore();

const canvas = useTemplateRef('canvas');
const size = useSize(canvas);
const scene = shallowRef<ToolpathScene>();
const projection = shallowRef<Projection>();
const unavailable = ref(false);
const isBusy = ref(false);
const travel = computed(() => machine.profile && travelOf(machine.profile));
const path = computed(() => connection.latest.path);
const extent = computed(() => connection.latest.analysis?.extent);

onMounted(() => {
  const context = canvas.value?.getContext('webgl2', { antialias: true, preserveDrawingBuffer: true });
  unavailable.value = !context;
  if (!canvas.value || !context) return;
  scene.value = new ToolpathScene(canvas.value, context, {
    onProjection: (to) => (projection.value = to),
    onBusy: (is) => (isBusy.value = is),
  });
});
onUnmounted(() => scene.value?.dispose());

watch([scene, size], () => size.value.height > 0 && scene.value?.resize(size.value.width, size.value.height));
watch([scene, () => themes.theme], () => scene.value?.applyTheme());
watch([scene, travel, () => units.name], () => scene.value?.setTravel(travel.value, GRID_MILLIMETRES[units.name]));
watch([scene, path], () => scene.value?.setPath(path.value));
// Whoever confirms an approach must have all of it in view.
watch(
  () => restart.approach !== undefined,
  (isShown) => isShown && scene.value?.fit('path'),
);
watch([scene, () => colours.colouring, () => colours.isolated], () =>
  scene.value?.setColouring(colours.colouring, colours.isolated),
);
watch([scene, () => machine.job?.distance, () => machine.status?.machinePosition[ROTARY]], ([, distance, degrees]) =>
  scene.value?.setProgress(distance, degrees ?? 0),
);

let pressedAt: PointerEvent | undefined;

function onPress(event: PointerEvent): void {
  dropFocus();
  pressedAt = event.isPrimary && event.button === 0 ? event : undefined;
}

function onMove({ clientX, clientY }: PointerEvent): void {
  if (pressedAt && Math.hypot(clientX - pressedAt.clientX, clientY - pressedAt.clientY) > TAP_PX) pressedAt = undefined;
}

function onRelease({ offsetX: x, offsetY: y }: PointerEvent): void {
  if (!pressedAt || !path.value || !projection.value) return;
  pressedAt = undefined;
  const distance = distanceTouched(path.value, projection.value.path, { x, y }, REACH_PX);
  place.choose(distance === undefined ? undefined : { distance });
}
</script>

<template>
  <section class="panel toolpath" aria-label="Toolpath">
    <div class="view">
      <canvas
        ref="canvas"
        class="layer"
        role="img"
        aria-label="The toolpath inside the machine's travel"
        :aria-busy="isBusy"
        @pointerdown="onPress"
        @pointermove="onMove"
        @pointerup="onRelease"
        @webglcontextlost="unavailable = true"
        @webglcontextrestored="unavailable = false"
      />
      <p v-if="unavailable" class="layer unavailable">
        The toolpath cannot be drawn, because WebGL 2 is not available. Check the graphics driver. Everything else
        works.
      </p>
      <template v-else>
        <template v-if="projection">
          <ToolpathStrokes class="layer" :projection="projection" />
          <ToolpathMarkers class="layer" :class="{ stale: !connection.live }" :projection="projection" />
        </template>
        <div class="views" role="group" aria-label="View">
          <ActionButton v-for="(name, view) in VIEWS" :key="view" @press="scene?.lookFrom(view)">{{
            name
          }}</ActionButton>
          <span class="apart" />
          <select v-if="path" v-model="colours.mode" class="button" aria-label="Colour the path" @change="dropFocus">
            <option value="plain">No colour</option>
            <option value="speed">By speed</option>
            <option value="limit">By limit</option>
          </select>
          <span class="apart" />
          <ActionButton v-if="path" @press="scene?.fit('path')">Fit path</ActionButton>
          <ActionButton v-if="travel" @press="scene?.fit('travel')">Fit travel</ActionButton>
        </div>
      </template>
      <div class="foot">
        <ToolpathNotes />
        <ToolpathLegend v-if="!unavailable" />
      </div>
    </div>
    <div v-if="connection.latest.program" class="strip">
      <ColourKey v-if="colours.colouring" :colouring="colours.colouring" />
      <JobExtent v-else-if="extent" :extent="extent" />
      <p v-else class="caption">
        {{
          connection.latest.analysis?.toolChanges
            ? 'The program has no cuts.'
            : 'The size of the cuts follows once it is read.'
        }}
      </p>
    </div>
  </section>
</template>

<style scoped>
.toolpath {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  overflow: hidden;
  border: 1px solid var(--panel);
}

.view {
  position: relative;
  contain: strict;
  background: var(--well);
}

.layer {
  position: absolute;
  width: 100%;
  height: 100%;
}

.unavailable {
  display: grid;
  place-items: center;
  padding: 3rem;
  background: var(--well);
  text-align: center;
}

.views {
  position: absolute;
  display: flex;
  gap: 0.25rem;
  inset: var(--gap) var(--gap) auto;
  pointer-events: none;
}

.views .button {
  padding: 0 0.625rem;
  color: inherit;
  font: inherit;
  pointer-events: auto;
}

.apart {
  flex: 1;
}

.foot {
  position: absolute;
  bottom: 0;
  display: grid;
  justify-items: start;
  gap: 0.25rem;
  pointer-events: none;
}

.strip {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-items: center;
  height: calc(var(--target) + 0.5rem);
  padding: 0 0.25rem;
}

.strip > p {
  padding: 0 0.5rem;
}
</style>
