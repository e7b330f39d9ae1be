<script setup lang="ts">
import { Undo2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ProbeReport } from '../../core/control/probing/report.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatAngle } from '../common/format.ts';
import ReadOut from '../common/ReadOut.vue';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';
import { useUnitsStore } from '../units/store.ts';

const props = defineProps<{ report: ProbeReport }>();
const machine = useMachineStore();
const position = usePositionStore();
const units = useUnitsStore();

const stands = computed(() => {
  const { set } = props.report;
  if (!set || !machine.status) return true;
  const { offsets, rotations } = machine.status;
  const isSamePlace = set.offset.every((place, axis) => place === offsets[set.workSystem][axis]);
  return isSamePlace && set.rotation === (rotations[set.workSystem] ?? 0);
});
const undoRefusal = computed(() => {
  const isLast = machine.status?.offsetUndo?.workSystem === props.report.set?.workSystem;
  return machine.refusal('undoOffsetChange') ?? (isLast ? undefined : 'Another work offset has changed since.');
});
</script>

<template>
  <div class="result" role="group" aria-label="Result">
    <p v-if="stands" class="heading">{{ report.summary }}.</p>
    <p v-else>{{ report.set?.workSystem }} has changed since, so this no longer holds.</p>
    <ActionButton v-if="report.set && stands" aria-label="Undo probing" :refusal="undoRefusal" @press="position.undo">
      <Undo2 />Undo
    </ActionButton>
    <div class="figures">
      <ReadOut v-for="{ name, value, unit } in report.figures" :key="name" :label="name">
        {{ unit === 'mm' ? units.formatLength(value) : formatAngle(value) }}
      </ReadOut>
      <span v-if="report.figures[0]?.unit === 'mm'" class="caption unit">{{ units.lengthUnit }}</span>
    </div>
  </div>
</template>

<style scoped>
.result {
  --figure-size: 1rem;

  display: grid;
  grid-template: var(--target) auto / minmax(0, 1fr) auto;
  align-items: center;
  column-gap: var(--gap);
}

.figures {
  display: flex;
  grid-column: 1 / -1;
  align-items: last baseline;
  gap: 0.875rem;
}

.unit {
  margin-left: -0.5rem;
}
</style>
