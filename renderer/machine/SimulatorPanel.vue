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
      :refusal="pressed ? connection.refusal : undefined"
      @press="connection.send({ type: 'simulateEmergencyStop', pressed: !pressed })"
    >
      {{ pressed ? 'Release' : 'Press' }} simulated emergency stop
    </ActionButton>
  </section>
</template>

<style scoped src="./drive-panel.css"></style>
<style scoped>
.simulator {
  border: 2px dashed var(--muted);
}

.button {
  width: 9rem;
  padding: 0 0.375rem;
  font-size: 0.8125rem;
  white-space: normal;
}
</style>
