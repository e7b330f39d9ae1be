<script setup lang="ts">
// The tool, its ghost and the work zero, laid over the scene: they keep their size, and moving them costs no 3D frame.
import { computed } from 'vue';
import { turnedBy } from '../../core/control/work-zeros.ts';
import { pointOf, poseOf } from '../../core/geometry/pose.ts';
import { AXES, AXIS_NAMES } from '../../core/geometry/vector.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { pointAtDistance } from '../run/places.ts';
import { project } from './screen-map.ts';
import type { Projection } from './toolpath-scene.ts';

const ARM_PX = 38;
const LABEL_PX = 50;
const TOOL_PX = 44;
/** An arm shorter than this points at the viewer. */
const END_ON_PX = 6;

const props = defineProps<{ projection: Projection }>();
const connection = useConnectionStore();
const place = usePlaceStore();
const machine = useMachineStore();
const position = usePositionStore();

/** Where one pixel's length along each axis of the work system lands on the screen. */
const axisSteps = computed(() => {
  const map = props.projection.machine;
  const from = project(map, [0, 0, 0]);
  return AXES.map((axis) => {
    const step = poseOf((other) => (other === axis ? 1 / map.pxPerMillimetre : 0));
    const to = project(map, pointOf(turnedBy(position.rotation, step)));
    return { name: AXIS_NAMES[axis], x: to.x - from.x, y: to.y - from.y };
  });
});
const arms = computed(() => axisSteps.value.filter(({ x, y }) => Math.hypot(x, y) * ARM_PX > END_ON_PX));

/** The path and the tool are drawn at machine positions, which lie a tool's length above its tip. So is the zero. */
const zero = computed(() => {
  if (!machine.status) return undefined;
  const { offsets, workSystem, toolLength } = machine.status;
  const [x, y, z] = offsets[workSystem];
  return project(props.projection.machine, [x, y, z + toolLength]);
});
const tool = computed(() =>
  machine.status?.homed ? project(props.projection.machine, pointOf(machine.status.machinePosition)) : undefined,
);
/** Never during a job, when there must be one tool to watch. */
const ghost = computed(() => {
  const { path } = connection.latest;
  if (!path || place.distance === undefined || machine.inJob) return undefined;
  return project(props.projection.path, pointAtDistance(path, place.distance));
});
const isEndOn = computed(() => arms.value.every(({ name }) => name !== 'Z'));
/** A cutter that stands on its tip, foreshortened as the view tilts. */
const toolOutline = computed(() => {
  const up = axisSteps.value[2].y;
  return `M0 0L6 ${12 * up}V${TOOL_PX * up}H-6V${12 * up}Z`;
});
</script>

<template>
  <svg class="markers" aria-hidden="true">
    <g v-if="zero" class="zero" :transform="`translate(${zero.x} ${zero.y})`">
      <template v-for="{ name, x, y } in arms" :key="name">
        <line class="halo" :x2="x * ARM_PX" :y2="y * ARM_PX" />
        <line :x2="x * ARM_PX" :y2="y * ARM_PX" />
        <text :x="x * LABEL_PX" :y="y * LABEL_PX">{{ name }}</text>
      </template>
      <circle r="3.5" />
      <text x="-20" y="10">{{ machine.status?.workSystem }}</text>
    </g>
    <g v-if="tool" class="tool" :transform="`translate(${tool.x} ${tool.y})`" data-testid="tool">
      <circle v-if="isEndOn" r="7" />
      <path v-else :d="toolOutline" />
    </g>
    <g v-if="ghost" class="ghost" :transform="`translate(${ghost.x} ${ghost.y})`" data-testid="ghost">
      <circle v-if="isEndOn" r="9" />
      <path v-else :d="toolOutline" />
      <text :y="isEndOn ? -20 : TOOL_PX * axisSteps[2].y - 10">Preview</text>
    </g>
  </svg>
</template>

<style scoped>
.markers {
  pointer-events: none;
}

line {
  stroke: var(--text);
  stroke-width: 2;
  stroke-linecap: round;
}

.halo {
  stroke: var(--well);
  stroke-width: 6;
}

text,
circle,
path {
  fill: var(--text);
  stroke: var(--well);
  stroke-width: 4;
  stroke-linejoin: round;
  paint-order: stroke;
}

.ghost :is(circle, path) {
  fill: color-mix(in srgb, var(--well) 85%, transparent);
  stroke: var(--text);
  stroke-dasharray: 3 3;
  stroke-width: 1.5;
  paint-order: normal;
}

.ghost text {
  font-style: italic;
  font-weight: 400;
}

text {
  font-size: 13px;
  font-weight: 700;
  text-anchor: middle;
  dominant-baseline: central;
}
</style>
