<script setup lang="ts">
import { FlaskConical } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const simulated = computed(() => machine.status?.simulated);
const pressed = computed(() => machine.status?.inputs.emergencyStop === true);
</script>

<template>
  <section v-if="simulated" class="panel simulator" aria-label="Simulator">
    <FlaskConical />
    <div class="words">
      <h2>SIMULATOR</h2>
      <p class="caption">No real machine moves</p>
    </div>
    <ActionButton
      single-tap
      :aria-pressed="pressed"
      :refusal="connection.refusal"
      @press="connection.send({ type: 'simulateEmergencyStop', pressed: !pressed })"
    >
      {{ pressed ? 'Release' : 'Press' }} simulated emergency stop
    </ActionButton>
  </section>
</template>

<style scoped>
.simulator {
  display: flex;
  flex: none;
  align-items: center;
  gap: 0.625rem;
  width: var(--side-width);
  padding: 0 0.5rem 0 0.75rem;
  border: 2px dashed var(--muted);
}

.simulator > .lucide {
  width: 1.75rem;
  height: 1.75rem;
}

.words {
  flex: 1;
}

h2 {
  font-size: 1.125rem;
  font-weight: 700;
  letter-spacing: 0.06em;
}

.button {
  width: 9rem;
  padding: 0 0.375rem;
  font-size: 0.8125rem;
  white-space: normal;
}
</style>
