<script setup lang="ts">
import { computed } from 'vue';
import ReadOut from '../common/ReadOut.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { mayRunOn } from './link-words.ts';
import { useMachineStore } from './store.ts';

const SPINDLE_LABELS = { off: 'Spindle', clockwise: 'Spindle, CW', anticlockwise: 'Spindle, CCW' };

const connection = useConnectionStore();
const machine = useMachineStore();
const units = useUnitsStore();

const direction = computed(() => machine.status?.spindle.direction ?? 'off');
const rpm = computed(() => Math.round(Math.abs(machine.status?.actualRpm ?? 0)));
// A spindle that is switched off is not "Off" until it has run down.
const turning = computed(() => direction.value !== 'off' || rpm.value > 0);
const spindleLabel = computed(() =>
  turning.value && direction.value === 'off' ? 'Coasting' : SPINDLE_LABELS[direction.value],
);
const laserPower = computed(() => machine.status?.laserPower ?? 0);
const coolant = computed(() => {
  const { flood, mist } = machine.status?.coolant ?? {};
  if (flood) return mist ? 'Flood, mist' : 'Flood';
  return mist ? 'Mist' : 'Off';
});
</script>

<template>
  <section class="panel" aria-label="Speed, spindle, coolant and tool">
    <div v-if="machine.status && mayRunOn(machine.status)" class="outputs">
      <ReadOut
        v-for="label in ['Speed', machine.profile?.laser ? 'Laser' : 'Spindle', 'Coolant']"
        :key="label"
        :label="label"
      >
        Unknown
      </ReadOut>
    </div>
    <div v-else class="outputs" :class="{ stale: !connection.live }" data-tone="go">
      <ReadOut label="Speed" :unit="units.feedUnit">{{ units.formatFeed(machine.status?.speed ?? 0) }}</ReadOut>
      <ReadOut v-if="machine.profile?.laser" label="Laser" :unit="laserPower > 0 ? '%' : undefined">
        <span :class="{ toned: laserPower > 0 }">{{
          laserPower > 0 ? Math.max(1, Math.round(100 * laserPower)) : 'Off'
        }}</span>
      </ReadOut>
      <ReadOut v-else :label="spindleLabel" :unit="turning ? 'rpm' : undefined" data-testid="spindle">
        <span :class="{ toned: turning }">{{ turning ? rpm : 'Off' }}</span>
      </ReadOut>
      <ReadOut label="Coolant">
        <span :class="{ toned: coolant !== 'Off' }">{{ coolant }}</span>
      </ReadOut>
      <ReadOut label="Tool">{{ machine.status?.tool ? `T${machine.status.tool}` : '–' }}</ReadOut>
    </div>
  </section>
</template>

<style scoped>
.outputs {
  display: grid;
  grid-template-columns: 6.5rem 6.5rem minmax(0, 1fr) auto;
  gap: 0.125rem;
  padding: 0.4375rem 0.75rem;
}
</style>
