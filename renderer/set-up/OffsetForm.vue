<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import type { WorkSystem } from '../../core/gcode/start.ts';
import { POSE_AXIS_NAMES, poseOf, ROTARY, type Pose, type PoseAxis } from '../../core/geometry/pose.ts';
import ActionButton from '../common/ActionButton.vue';
import NumberField from '../common/NumberField.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';

const MAX_OFFSET = 99_999;
const MAX_DEGREES = 360;

const props = defineProps<{ workSystem: WorkSystem; offset: Pose; rotation: number }>();
const emit = defineEmits<{ close: [] }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const position = usePositionStore();

// Only what is typed is kept here, so that saving cannot take back a zero that was set while the form was open.
const typed = reactive<Partial<Record<PoseAxis, number>>>({});
const typedRotation = ref<number>();
const offset = computed(() => poseOf((axis) => typed[axis] ?? props.offset[axis]));
const rotation = computed(() => typedRotation.value ?? props.rotation);

const problemOf = (value: number, max: number): string | undefined =>
  Math.abs(value) > max ? 'That is too large.' : undefined;
const refusal = computed(() => {
  const isValid = offset.value.every((at) => Math.abs(at) <= MAX_OFFSET) && Math.abs(rotation.value) <= MAX_DEGREES;
  return isValid ? machine.refusal('setWorkOffset') : 'Correct the marked figure first.';
});

async function save(): Promise<void> {
  const change = { workSystem: props.workSystem, offset: offset.value, rotation: rotation.value };
  if (await connection.send({ type: 'setWorkOffset', ...change })) emit('close');
}
</script>

<template>
  <div class="form">
    <h2 class="heading">The zero of {{ workSystem }}</h2>
    <p class="caption">In machine coordinates. The rotation turns X and Y anticlockwise. Saving moves nothing.</p>
    <div class="fields">
      <NumberField
        v-for="axis in machine.axes"
        :key="axis"
        :label="POSE_AXIS_NAMES[axis]"
        :quantity="axis === ROTARY ? undefined : 'length'"
        unit="°"
        :problem="problemOf(offset[axis], MAX_OFFSET)"
        :model-value="offset[axis]"
        @update:model-value="typed[axis] = $event"
      />
      <NumberField
        label="Rotation"
        unit="°"
        :problem="problemOf(rotation, MAX_DEGREES)"
        :model-value="rotation"
        @update:model-value="typedRotation = $event"
      />
    </div>
    <p v-if="machine.status?.homed" class="caption">
      The machine stands at {{ position.describe(machine.status.machinePosition) }}.
    </p>
    <div class="actions">
      <ActionButton @press="emit('close')">Cancel</ActionButton>
      <ActionButton :class="{ primary: !refusal }" :refusal="refusal" @press="save">Save {{ workSystem }}</ActionButton>
    </div>
  </div>
</template>

<style scoped>
.form {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
  padding-top: 0.5rem;
}

.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--gap);
  font-size: 1.0625rem;
}

.actions {
  display: flex;
  justify-content: flex-end;
  gap: 0.25rem;
  margin-top: auto;
}
</style>
