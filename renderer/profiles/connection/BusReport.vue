<script setup lang="ts">
// How the bus in use stands: its drives, and how well this computer keeps the beat.
import { computed } from 'vue';
import { portOf } from '../../../core/machine/connection/connection.ts';
import { useConnectionStore } from '../../connection/store.ts';
import { useMachineStore } from '../../machine/store.ts';
import InputLamp from '../InputLamp.vue';
import BoardNotes from './BoardNotes.vue';
import BusLateness from './BusLateness.vue';
import { grantsOf } from './bus-words.ts';
import LinkReport from './LinkReport.vue';
import ServoTable from './ServoTable.vue';

const connection = useConnectionStore();
const machine = useMachineStore();
const link = computed(() => machine.status?.link);
const bus = computed(() => link.value?.bus);
</script>

<template>
  <LinkReport firmware-label="Run by" is-brief>
    <div>
      <dt class="caption">Network port</dt>
      <dd>{{ machine.profile?.connection && portOf(machine.profile.connection) }}</dd>
    </div>
  </LinkReport>
  <template v-if="bus && machine.profile">
    <ServoTable :servos="bus.servos" />
    <div v-if="bus.realTime" class="timing" role="group" aria-label="Timing">
      <h3>
        <span class="heading">Lateness</span>
        <span class="caption">The cycles since connecting, by how late this computer began them.</span>
      </h3>
      <p v-if="bus.realTime.isLockStep">An emulator paces this bus, so there is no lateness to measure.</p>
      <template v-else>
        <BusLateness
          v-if="bus.timing"
          :class="{ stale: !connection.live }"
          :timing="bus.timing"
          :period="machine.profile.period"
        />
        <p class="grants"><InputLamp v-for="grant in grantsOf(bus.realTime)" :key="grant.words" :state="grant" /></p>
      </template>
      <BoardNotes :remarks="link?.remarks" />
    </div>
    <BoardNotes v-else :remarks="link?.remarks" />
  </template>
</template>

<style scoped>
.timing {
  display: grid;
  gap: 0.25rem;
  padding: 0.25rem 0 0.625rem;
  border-bottom: 1px solid var(--edge);
}

h3 {
  display: flex;
  align-items: baseline;
  gap: 0.5rem;
  font-size: 1rem;
  font-weight: 400;
}

.grants {
  display: flex;
  gap: 1.5rem;
}
</style>
