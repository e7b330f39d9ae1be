<script setup lang="ts">
import { computed } from 'vue';
import TracePlot from '../plots/TracePlot.vue';
import ZoomButtons from '../plots/ZoomButtons.vue';
import StaircasePlot from './StaircasePlot.vue';
import { usePulseStore } from './store.ts';

const pulses = usePulseStore();
const errors = computed(() => ({
  title: 'Off the circle',
  unit: 'pulses',
  factor: 1,
  series: pulses.generators,
  isSigned: true,
}));
</script>

<template>
  <section class="panel pulses" aria-label="Pulse staircases">
    <div class="bar">
      <p>How Koren's four generators step round a quarter circle, a pulse at a time. The true circle is dotted.</p>
      <ZoomButtons :viewport="pulses.viewport" />
    </div>
    <div v-if="pulses.generators.length > 0" class="charts" data-picture>
      <StaircasePlot v-for="generator in pulses.generators" :key="generator.name" :generator="generator" />
      <TracePlot class="wide" :plot="errors" :viewport="pulses.viewport" has-places />
      <p class="caption wide">Degrees round the circle</p>
    </div>
  </section>
</template>

<style scoped>
.pulses {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
  padding: var(--gap) var(--gap) 0.25rem;
}

.bar {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: var(--gap);
  padding-left: 0.25rem;
}

.charts {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / repeat(4, minmax(0, 15rem));
  justify-content: space-between;
  column-gap: 0.25rem;
}

.wide {
  grid-column: 1 / -1;
  text-align: center;
}

.wide:not(p) {
  margin-top: var(--gap);
  text-align: left;
}
</style>
