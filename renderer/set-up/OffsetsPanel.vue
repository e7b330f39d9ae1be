<script setup lang="ts">
import { Check, Eraser, Pencil, Undo2 } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { WORK_SYSTEMS, type WorkSystem } from '../../core/gcode/start.ts';
import { POSE_AXIS_NAMES, ZERO_POSE, type Pose } from '../../core/geometry/pose.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { formatAngle } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';
import { useUnitsStore } from '../units/store.ts';
import OffsetForm from './OffsetForm.vue';

const connection = useConnectionStore();
const machine = useMachineStore();
const position = usePositionStore();
const units = useUnitsStore();

const marked = ref<WorkSystem>(position.workSystem ?? 'G54');
const isEditing = ref(false);
watch(
  () => position.workSystem,
  (system) => system && !isEditing.value && (marked.value = system),
);

const offsetOf = (system: WorkSystem): Pose => machine.status?.offsets[system] ?? ZERO_POSE;
const rotationOf = (system: WorkSystem): number => machine.status?.rotations[system] ?? 0;
const isUnset = (system: WorkSystem): boolean => rotationOf(system) === 0 && offsetOf(system).every((at) => at === 0);

const changeRefusal = computed(() => machine.refusal('setWorkOffset'));
const useRefusal = computed(
  () =>
    machine.refusal('selectWorkSystem') ?? (marked.value === position.workSystem ? 'It is in use already.' : undefined),
);
</script>

<template>
  <OffsetForm
    v-if="isEditing"
    :work-system="marked"
    :offset="offsetOf(marked)"
    :rotation="rotationOf(marked)"
    @close="isEditing = false"
  />
  <div v-else class="offsets">
    <div class="row caption" aria-hidden="true">
      <span class="name">Machine, {{ units.name }}</span>
      <span v-for="axis in machine.axes" :key="axis">{{ POSE_AXIS_NAMES[axis] }}</span>
      <span>Rotation</span>
    </div>
    <div class="rows" role="group" aria-label="Zeros in machine coordinates" :class="{ stale: !connection.live }">
      <ActionButton
        v-for="system in WORK_SYSTEMS"
        :key="system"
        class="row"
        :class="{ unset: isUnset(system) }"
        :aria-pressed="system === marked"
        :data-testid="`offset-${system}`"
        @press="marked = system"
      >
        <span class="name">
          <b>{{ system }}</b> <small v-if="system === position.workSystem">in use</small>
        </span>
        <span v-for="axis in machine.axes" :key="axis">{{ units.formatAxis(axis, offsetOf(system)[axis]) }}</span>
        <span>{{ formatAngle(rotationOf(system)) }}</span>
      </ActionButton>
    </div>
    <div class="actions">
      <ActionButton :refusal="useRefusal" @press="connection.send({ type: 'selectWorkSystem', workSystem: marked })">
        <Check />Use {{ marked }}
      </ActionButton>
      <ActionButton :refusal="changeRefusal" @press="isEditing = true"><Pencil />Edit {{ marked }}</ActionButton>
      <ConfirmButton
        :label="`Clear ${marked}`"
        effect="Its zero goes to the machine's own, with no rotation. Nothing moves, and Undo brings it back."
        action="Clear"
        side="top"
        :refusal="changeRefusal ?? (isUnset(marked) ? 'It is clear already.' : undefined)"
        @confirm="connection.send({ type: 'setWorkOffset', workSystem: marked, offset: ZERO_POSE, rotation: 0 })"
      >
        <Eraser />Clear {{ marked }}
      </ConfirmButton>
      <ActionButton single-tap :refusal="machine.refusal('undoOffsetChange')" @press="position.undo">
        <Undo2 />Undo {{ machine.status?.offsetUndo?.workSystem }}
      </ActionButton>
    </div>
  </div>
</template>

<style scoped>
.offsets {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: 0.25rem;
}

.rows {
  display: grid;
  gap: 2px;
}

.row {
  display: grid;
  grid-template-columns: 6.5rem;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  padding: 0 0.75rem;
  border: 2px solid transparent;
  text-align: right;
}

.rows .button.row {
  background: var(--well);
  color: var(--text);
  font-size: 1.0625rem;
  font-weight: 400;
}

.rows .button.row[aria-pressed='true'] {
  border-color: var(--text);
}

.unset > :not(.name) {
  color: var(--faint);
}

.name {
  text-align: left;
}

small {
  margin-left: 0.25rem;
  padding: 0.125rem 0.3125rem;
  border-radius: 0.25rem;
  background: var(--text);
  color: var(--panel);
  font-size: 0.75rem;
}

.actions {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
  gap: 0.25rem;
  margin-top: 0.25rem;
}
</style>
