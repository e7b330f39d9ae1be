<script setup lang="ts">
import { computed } from 'vue';
import { WORK_SYSTEMS, type WorkOffsets, type WorkRotations, type WorkSystem } from '../../core/gcode/start.ts';
import { POSE_AXIS_NAMES, type PoseAxis } from '../../core/geometry/pose.ts';
import { formatAngle } from '../common/format.ts';
import { useUnitsStore } from '../units/store.ts';

const props = defineProps<{
  offsets: WorkOffsets;
  rotations: WorkRotations;
  axes: readonly PoseAxis[];
  active: WorkSystem;
}>();
const emit = defineEmits<{ choose: [workSystem: WorkSystem] }>();
const units = useUnitsStore();
const anyRotated = computed(() => Object.keys(props.rotations).length > 0);
</script>

<template>
  <div class="chooser">
    <h2 class="heading">Work offset</h2>
    <p class="caption">Where each zero lies, in machine coordinates, {{ units.name }}.</p>
    <div class="row caption" aria-hidden="true">
      <span />
      <span v-for="axis in axes" :key="axis">{{ POSE_AXIS_NAMES[axis] }}</span>
      <span v-if="anyRotated">Rotation</span>
    </div>
    <button
      v-for="system in WORK_SYSTEMS"
      :key="system"
      type="button"
      class="button row"
      :aria-pressed="system === active"
      @click="emit('choose', system)"
    >
      <b>{{ system }}</b>
      <span v-for="axis in axes" :key="axis">{{ units.formatAxis(axis, offsets[system][axis]) }}</span>
      <span v-if="anyRotated">{{ formatAngle(rotations[system] ?? 0) }}</span>
    </button>
  </div>
</template>

<style scoped>
.chooser {
  display: grid;
  gap: 0.25rem;
}

.row {
  display: grid;
  grid-template-columns: 3rem;
  grid-auto-columns: 5rem;
  grid-auto-flow: column;
  gap: 0.375rem;
  padding: 0 0.75rem;
  text-align: right;
}

b {
  text-align: left;
}
</style>
