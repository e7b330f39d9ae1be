<script setup lang="ts">
import { computed } from 'vue';
import { AXES, AXIS_NAMES } from '../../core/geometry/vector.ts';
import type { Extent } from '../../core/service/protocol/messages.ts';
import { useUnitsStore } from '../units/store.ts';

const props = defineProps<{ extent: Extent }>();
const units = useUnitsStore();

const systems = computed(() => {
  const { workSystems } = props.extent;
  return workSystems.length > 2 ? `${workSystems.length} work offsets` : workSystems.join(', ');
});
</script>

<template>
  <div class="extent" role="group" aria-label="Size of the cuts">
    <p class="caption">Cuts, {{ units.lengthUnit }}<br />in {{ systems }}</p>
    <p v-for="axis in AXES" :key="axis">
      <b>{{ AXIS_NAMES[axis] }} {{ units.formatLength(extent.high[axis] - extent.low[axis]) }}</b>
      <span class="caption"
        >{{ units.formatLength(extent.low[axis]) }} to {{ units.formatLength(extent.high[axis]) }}</span
      >
    </p>
  </div>
</template>

<style scoped>
.extent {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 0.5rem;
  padding: 0 0.5rem;
  white-space: nowrap;
}

b {
  display: block;
  font-weight: 600;
}
</style>
