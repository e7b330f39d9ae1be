<script setup lang="ts">
import { computed } from 'vue';
import type { Mark, Point } from './marks.ts';

const LINE_HEIGHT = 13;

const props = defineProps<{ mark: Mark }>();

/** SVG's Y runs downwards. */
const points = computed(() => props.mark.points.map(([x, y]): Point => [x, -y]));
const listed = computed(() => points.value.join(' '));
const place = computed(() => `translate(${points.value[0]})`);
const lines = computed(() => (props.mark.kind === 'label' ? props.mark.text.split('\n') : []));

/** Puts a shape that points along X at `to`, pointing away from `from`. */
function pointing([fromX, fromY]: Point, [x, y]: Point): string {
  return `translate(${x} ${y}) rotate(${(Math.atan2(y - fromY, x - fromX) * 180) / Math.PI})`;
}

const atEnd = computed(() => pointing(points.value[points.value.length - 2], points.value[points.value.length - 1]));
</script>

<template>
  <polygon v-if="['work', 'plate', 'hole'].includes(mark.kind)" :class="mark.kind" :points="listed" />
  <g v-else-if="mark.points.length > 1" :class="mark.kind">
    <polyline :points="listed" />
    <path v-if="mark.kind === 'search'" class="head" d="M0 0l-10 -5v10z" :transform="atEnd" />
    <path v-if="mark.kind === 'travel'" class="head" d="M0 0l-7 -3.5v7z" :transform="atEnd" />
    <template v-if="mark.kind === 'dimension'">
      <path d="M0 -4v8" :transform="atEnd" />
      <path d="M0 -4v8" :transform="pointing(points[1], points[0])" />
    </template>
  </g>
  <g v-else :class="mark.kind" :transform="place">
    <path v-if="mark.kind === 'stylus'" d="M-2 0v-34h-7v-16h18v16h-7v34z" />
    <circle v-if="mark.kind === 'stylus' || mark.kind === 'tip'" r="7" />
    <circle v-if="mark.kind === 'dot'" r="3" />
    <template v-if="mark.kind === 'origin'">
      <circle r="7" />
      <path d="M0 0h7a7 7 0 0 1 -7 7zh-7a7 7 0 0 1 7 -7z" />
    </template>
    <text v-for="(text, index) in lines" :key="index" :y="(index - (lines.length - 1) / 2) * LINE_HEIGHT">
      {{ text }}
    </text>
  </g>
</template>

<style scoped>
.work,
.hole {
  fill: var(--control);
  stroke: var(--faint);
}

.hole {
  fill: var(--well);
}

.plate {
  fill: var(--travel);
  fill-opacity: 0.8;
  stroke: var(--muted);
}

polyline {
  fill: none;
}

.search {
  fill: var(--text);
  stroke: var(--text);
  stroke-width: 2;
}

.travel {
  fill: var(--muted);
  stroke: var(--muted);
  stroke-width: 1.5;
  stroke-dasharray: 4 3;
}

.head {
  stroke: none;
}

.dimension {
  stroke: var(--muted);
}

.guide {
  stroke: var(--faint);
  stroke-width: 0.5;
}

.zero {
  stroke: var(--text);
  stroke-dasharray: 10 3 2 3;
}

.tip,
.stylus,
.dot,
.origin {
  fill: var(--text);
}

.origin circle {
  fill: var(--well);
  stroke: var(--text);
  stroke-width: 1.5;
}

text {
  fill: var(--text);
  font-size: 12.5px;
  text-anchor: middle;
  dominant-baseline: central;
}
</style>
