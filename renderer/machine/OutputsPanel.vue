<script setup lang="ts">
import { computed } from 'vue';
import ReadOut from '../common/ReadOut.vue';
import { formatFeed } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from './store.ts';

const SPINDLE_LABELS = { off: 'Spindle', clockwise: 'Spindle, CW', anticlockwise: 'Spindle, CCW' };

const connection = useConnectionStore();
const machine = useMachineStore();

const direction = computed(() => machine.status?.spindle.direction ?? 'off');
const rpm = computed(() => Math.round(Math.abs(machine.status?.actualRpm ?? 0)));
// A spindle that is switched off is not "Off" until it has run down.
const turning = computed(() => direction.value !== 'off' || rpm.value > 0);
const spindleLabel = computed(() =>
  turning.value && direction.value === 'off' ? 'Spindle, stopping' : SPINDLE_LABELS[direction.value],
);
const coolant = computed(() => {
  const { flood, mist } = machine.status?.coolant ?? {};
  if (flood) return mist ? 'Flood, mist' : 'Flood';
  return mist ? 'Mist' : 'Off';
});
</script>

<template>
  <section class="panel" aria-label="Speed, spindle and coolant">
    <div class="outputs" :class="{ stale: !connection.live }" data-tone="go">
      <ReadOut label="Speed" unit="mm/min">{{ formatFeed(machine.status?.speed ?? 0) }}</ReadOut>
      <ReadOut :label="spindleLabel" :unit="turning ? 'rpm' : undefined" data-testid="spindle">
        <span :class="{ toned: turning }">{{ turning ? rpm : 'Off' }}</span>
      </ReadOut>
      <ReadOut label="Coolant">
        <span :class="{ toned: coolant !== 'Off' }">{{ coolant }}</span>
      </ReadOut>
    </div>
  </section>
</template>

<style scoped>
.outputs {
  display: grid;
  grid-template-columns: 1.1fr 1.1fr 1fr;
  gap: var(--gap);
  padding: 0.4375rem 0.75rem;
}
</style>
