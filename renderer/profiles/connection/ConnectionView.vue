<script setup lang="ts">
import { shallowRef } from 'vue';
import { useMachineStore } from '../../machine/store.ts';
import ListChoice from '../ListChoice.vue';
import SplitPanel from '../SplitPanel.vue';
import { DRIVES } from './drives.ts';

const machine = useMachineStore();
const chosen = shallowRef(DRIVES[0]);
</script>

<template>
  <SplitPanel label="Connection" list-label="Drives">
    <template #list>
      <ListChoice
        v-for="drive in DRIVES"
        :key="drive.name"
        :name="drive.name"
        :detail="drive.detail"
        :is-chosen="drive === chosen"
        :is-in-use="machine.status && drive.isInUse(machine.status)"
        @press="chosen = drive"
      />
      <p class="caption only">
        The simulator is the only drive in this version. Fairpath cannot connect to a real machine yet, over a serial
        port or EtherCAT.
      </p>
    </template>
    <component :is="chosen.panel" />
  </SplitPanel>
</template>

<style scoped>
.only {
  padding: 0.5rem 0.625rem;
}
</style>
