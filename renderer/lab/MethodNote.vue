<script setup lang="ts">
// Shown whenever anything but Fairpath's own planner will run the job, or is running it.
import { ChartSpline } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { useJobMethod } from './job-method.ts';
import { titleOf } from './method-words.ts';

const machine = useMachineStore();
const { method, isProfiles, choose } = useJobMethod();
</script>

<template>
  <div v-if="method !== 'optimal'" class="note" role="group" aria-label="Method of this job" data-tone="caution">
    <p>
      <ChartSpline class="toned" />
      <span>
        <b class="toned">{{ machine.inJob ? 'Running' : 'Will run' }} by {{ titleOf(method) }}'s method</b
        >{{ isProfiles ? ', as the profile says' : '' }}.
        <template v-if="machine.inJob">Changing an override stops the tool briefly.</template>
      </span>
    </p>
    <ActionButton v-if="!machine.inJob" :refusal="machine.refusal('setMethod')" @press="choose('optimal')">
      Use Fairpath's own planner
    </ActionButton>
  </div>
</template>

<style scoped>
.note {
  display: flex;
  align-items: center;
  flex: none;
  gap: 0.375rem;
  margin: 0 var(--gap) var(--gap);
  padding: 0.375rem;
  border: 1px solid var(--tone);
  border-radius: var(--radius);
  font-size: 0.875rem;
}

.button {
  flex: 0 0 7.25rem;
  padding: 0 0.25rem;
  white-space: normal;
}

p {
  display: flex;
  flex: 1;
  align-items: center;
  gap: var(--gap);
}
</style>
