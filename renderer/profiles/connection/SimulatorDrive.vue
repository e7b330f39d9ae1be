<script setup lang="ts">
import { computed } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import { useConnectionStore } from '../../connection/store.ts';
import { useMachineStore } from '../../machine/store.ts';

defineProps<{ isInUse: boolean }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const trials = computed(() => {
  const { doorOpen = false, spindleFault = false, simulatedStall = false } = machine.status?.inputs ?? {};
  return [
    {
      input: 'door',
      isActive: doorOpen,
      title: 'Door',
      effect: 'Opening it holds a job and stops the spindle. Only slow jogs work until it is shut.',
      actions: ['Open the door', 'Shut the door'],
    },
    {
      input: 'spindleFault',
      isActive: spindleFault,
      title: 'Spindle fault',
      effect: "As when the spindle's drive trips: it holds a job and stops the spindle.",
      actions: ['Fault the spindle', 'Clear the fault'],
    },
    {
      input: 'spindleStall',
      isActive: simulatedStall,
      title: 'Spindle stall',
      effect: 'The spindle cannot reach or keep its speed, as with a jammed cutter.',
      actions: ['Stall the spindle', 'Free the spindle'],
    },
  ] as const;
});
</script>

<template>
  <p>
    It plays the machine that a profile describes, in real time, with its travel, its switches, a probe and a spindle.
    Use it to try a profile or a program, and to see what Fairpath does when something goes wrong.
  </p>
  <template v-if="isInUse">
    <ul>
      <li v-for="{ input, isActive, title, effect, actions } in trials" :key="input">
        <div>
          <h3 class="heading">{{ title }}</h3>
          <p class="caption">{{ effect }}</p>
        </div>
        <ActionButton
          single-tap
          :aria-pressed="isActive"
          :refusal="connection.offline"
          @press="connection.send({ type: 'simulateInput', input, active: !isActive })"
        >
          {{ actions[Number(isActive)] }}
        </ActionButton>
      </li>
    </ul>
    <p class="caption">The simulated emergency stop is in the top bar. Every input's state is under the position.</p>
  </template>
</template>

<style scoped>
h3 {
  font-size: 1rem;
}

ul {
  border-bottom: 1px solid var(--edge);
}

li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 10rem;
  align-items: center;
  gap: 1rem;
  padding: 0.75rem 0;
  border-top: 1px solid var(--edge);
}
</style>
