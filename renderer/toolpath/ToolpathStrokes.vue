<script setup lang="ts">
// The chosen line's path, and the way that the tool would take into the job: the approach, or the way back after a jog.
import { computed } from 'vue';
import { pointOf } from '../../core/geometry/pose.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useRestartStore } from '../restart/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { lastPointWithin } from '../run/places.ts';
import { project } from './screen-map.ts';
import { arrowsAlong, cornersOf, strokeThrough } from './strokes.ts';
import type { Projection } from './toolpath-scene.ts';

const props = defineProps<{ projection: Projection }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const place = usePlaceStore();
const restart = useRestartStore();

const lit = computed(() => {
  const { path } = connection.latest;
  const passes = path ? cornersOf(path, place.passes) : [];
  return passes.map((corners) => strokeThrough(props.projection.path, corners)).join('');
});

const way = computed(() => {
  const { path } = connection.latest;
  const { approach } = restart;
  const wayBack = machine.status?.wayBack;
  if (wayBack && machine.status) {
    const corners = [machine.status.machinePosition, ...wayBack].map(pointOf);
    return { name: 'way-back', label: 'Resumes here', map: props.projection.machine, corners };
  }
  if (!path || !approach) return undefined;
  const [corners] = cornersOf(path, [[0, lastPointWithin(path, approach.distance)]]);
  return { name: 'approach', label: `Line ${approach.line}`, map: props.projection.path, corners };
});
const drawnWay = computed(() => {
  if (!way.value) return undefined;
  const { name, label, map, corners } = way.value;
  const end = project(map, corners[corners.length - 1]);
  return { name, label, end, stroke: strokeThrough(map, corners), arrows: arrowsAlong(map, corners) };
});
</script>

<template>
  <svg class="strokes" aria-hidden="true">
    <g v-if="lit">
      <path class="halo" :d="lit" />
      <path :d="lit" data-testid="lit-path" />
    </g>
    <g v-if="drawnWay" class="way" :data-testid="drawnWay.name">
      <path class="halo" :d="drawnWay.stroke" />
      <path :d="drawnWay.stroke" />
      <path v-for="arrow in drawnWay.arrows" :key="arrow" class="solid" d="M7 0L-6 6V-6Z" :transform="arrow" />
      <circle class="solid" r="5" :cx="drawnWay.end.x" :cy="drawnWay.end.y" />
      <text class="solid" :x="drawnWay.end.x" :y="drawnWay.end.y + 22">{{ drawnWay.label }}</text>
    </g>
  </svg>
</template>

<style scoped>
.strokes {
  color: var(--text);
  pointer-events: none;
}

.way {
  color: var(--moving);
}

path {
  fill: none;
  stroke: currentcolor;
  stroke-width: 3.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}

.halo {
  stroke: var(--well);
  stroke-width: 8;
}

.solid {
  fill: currentcolor;
  stroke: var(--well);
  stroke-width: 4;
  font-size: 13px;
  font-weight: 700;
  paint-order: stroke;
  text-anchor: middle;
}
</style>
