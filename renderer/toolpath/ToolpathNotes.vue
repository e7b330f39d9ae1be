<script setup lang="ts">
// Few jobs use digital outputs or a height map, so they take no room until they apply.
import { Waves, Zap } from '@lucide/vue';
import { computed } from 'vue';
import { DIGITAL_OUTPUT_COUNT } from '../../core/gcode/output-state.ts';
import { useMachineStore } from '../machine/store.ts';

const machine = useMachineStore();
const names = computed(() =>
  [...Array(DIGITAL_OUTPUT_COUNT).keys()]
    .filter((output) => ((machine.status?.digitalOutputs ?? 0) >>> output) & 1)
    .map((output) => `P${output}`)
    .join(', '),
);
</script>

<template>
  <p v-if="machine.status?.followsHeightMap && machine.status.heightMap" data-tone="caution" data-testid="height-map">
    <Waves class="toned" /><span><b class="toned">Height map on.</b> Z follows the probed surface.</span>
  </p>
  <p v-if="names" data-tone="go" data-testid="outputs">
    <Zap class="toned" />Outputs on: <b class="toned">{{ names }}</b>
  </p>
</template>

<style scoped>
p {
  display: flex;
  align-items: center;
  margin-left: var(--gap);
  gap: 0.375rem;
  padding: 0.375rem 0.625rem;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--panel);
  font-size: 0.875rem;
  pointer-events: none;
}
</style>
