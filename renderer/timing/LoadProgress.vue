<script setup lang="ts">
// From choosing a file until it is planned.
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';

const machine = useMachineStore();
const program = useProgramStore();

const step = computed(() => {
  const { opening, shareSent, analysis } = program;
  if (opening !== undefined)
    return { words: `${shareSent === 1 ? 'Storing' : 'Opening'} ${opening}`, share: shareSent ?? 0 };
  const words = analysis?.stage === 'planning' ? 'Working out the exact cycle time' : 'Reading the program';
  return { words, share: analysis?.progress ?? 0 };
});
const percent = computed(() => Math.floor(100 * step.value.share));
</script>

<template>
  <div class="progress">
    <div>
      <p>
        <span class="one-line">{{ step.words }}</span>{{ percent }} %
      </p>
      <progress :aria-label="step.words" :value="percent" max="100" />
    </div>
    <ActionButton v-if="program.shareSent !== undefined" @press="program.cancelOpening">Cancel</ActionButton>
    <ActionButton v-else-if="!machine.inJob" :refusal="program.refusal" @press="program.close"
      >Cancel and close</ActionButton
    >
  </div>
</template>

<style scoped>
.progress {
  display: flex;
  align-items: center;
  gap: 1.5rem;
  padding: 0 1.5rem;
}

.progress div {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.5rem;
}

p {
  display: flex;
  justify-content: space-between;
  gap: 1rem;
  white-space: nowrap;
}
</style>
