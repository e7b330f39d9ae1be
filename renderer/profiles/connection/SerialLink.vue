<script setup lang="ts">
import { computed } from 'vue';
import { useMachineStore } from '../../machine/store.ts';
import LinkReport from './LinkReport.vue';

const machine = useMachineStore();
const serial = computed(() => {
  const connection = machine.profile?.connection;
  return connection?.type === 'ethercat' ? undefined : connection;
});
</script>

<template>
  <LinkReport>
    <div>
      <dt class="caption">Baud rate</dt>
      <dd>{{ serial?.baud }}</dd>
    </div>
    <div>
      <dt class="caption">Port</dt>
      <dd>{{ serial?.port }}</dd>
    </div>
  </LinkReport>
</template>
