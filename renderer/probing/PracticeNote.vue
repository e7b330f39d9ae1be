<script setup lang="ts">
import { computed } from 'vue';
import { practiceFor, wayToPractice } from '../../core/control/probing/practice.ts';
import { poseAt } from '../../core/geometry/pose.ts';
import { AXES } from '../../core/geometry/vector.ts';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';
import { useProbingStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const position = usePositionStore();
const probing = useProbingStore();

const tool = computed(() => machine.status?.tool ?? 0);
const practice = computed(() => machine.profile && practiceFor(machine.profile, probing.form.request, tool.value));
const place = computed(() =>
  practice.value?.start.every(Number.isFinite) ? position.describe(poseAt(practice.value.start, 0), AXES) : undefined,
);

function go(): void {
  if (!machine.profile || !practice.value) return;
  const text = wayToPractice(machine.profile, practice.value);
  void connection.send({ type: 'runMacro', name: `Going to ${practice.value.subject}`, text });
}
</script>

<template>
  <div v-if="practice" class="practice">
    <p class="caption">
      The simulator has {{ practice.subject }} to try this on.<br />
      <template v-if="probing.choices.routine === 'heightMap'">Go there, zero X and Y, and probe Z first.</template>
      <template v-else-if="place">Start at machine {{ place }}.</template>
    </p>
    <ConfirmButton
      label="Go there"
      :effect="`The tool goes to the safe height, crosses, and comes down to machine ${place}.`"
      action="Move"
      side="top"
      :refusal="machine.refusal('runMacro') ?? (place ? undefined : probing.formRefusal)"
      @confirm="go"
    />
  </div>
</template>

<style scoped>
.practice {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: var(--gap);
}
</style>
