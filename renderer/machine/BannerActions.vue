<script setup lang="ts">
// The buttons for the next step that the top bar names.
import { Cable, Check, House, RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import HomeHereButton from './HomeHereButton.vue';
import { toolChangeOf } from './headline.ts';
import { useMachineStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();

const wantedTool = computed(() =>
  machine.status?.state === 'toolChange' ? toolChangeOf(machine.status)?.tool : undefined,
);
const spindleIsOn = computed(() => machine.status?.spindle.direction !== 'off');
const coolantIsOn = computed(() => machine.status?.coolant.flood || machine.status?.coolant.mist);
const offersOutputs = computed(
  () => ['held', 'paused', 'idle'].includes(machine.state ?? '') && (spindleIsOn.value || coolantIsOn.value),
);
</script>

<template>
  <HomeHereButton
    v-if="machine.state === 'unhomed' && machine.profile?.homeSwitches === false"
    class="primary"
    side="bottom"
  />
  <ActionButton
    v-else-if="machine.state === 'unhomed'"
    class="primary"
    single-tap
    :refusal="machine.refusal('home')"
    @press="connection.send({ type: 'home' })"
  >
    <House />Home machine
  </ActionButton>
  <ActionButton
    v-else-if="machine.state === 'alarm'"
    class="primary"
    :refusal="machine.refusal('resetAlarm')"
    @press="connection.send({ type: 'resetAlarm' })"
  >
    <template v-if="machine.status?.link?.state === 'lost'"><Cable />Reconnect</template>
    <template v-else><RotateCcw />Reset alarm</template>
  </ActionButton>
  <ActionButton
    v-else-if="wantedTool !== undefined"
    class="primary"
    single-tap
    :refusal="machine.refusal('confirmTool')"
    @press="connection.send({ type: 'confirmTool', tool: wantedTool })"
  >
    <Check />{{ wantedTool === 0 ? 'The spindle is empty' : `T${wantedTool} is in the spindle` }}
  </ActionButton>
  <div v-else-if="offersOutputs" class="outputs">
    <ActionButton
      v-if="!machine.profile?.laser"
      :refusal="machine.refusal('stopSpindle') ?? (spindleIsOn ? undefined : 'The spindle is off.')"
      @press="connection.send({ type: 'stopSpindle' })"
    >
      Stop spindle
    </ActionButton>
    <ActionButton
      :refusal="machine.refusal('setCoolant') ?? (coolantIsOn ? undefined : 'The coolant is off.')"
      @press="connection.send({ type: 'setCoolant', mist: false, flood: false })"
    >
      Stop coolant
    </ActionButton>
  </div>
</template>

<style scoped>
.outputs {
  display: flex;
  gap: 0.25rem;
}

.outputs .button {
  width: 4.5rem;
  padding: 0;
  line-height: 1.1;
  white-space: normal;
}
</style>
