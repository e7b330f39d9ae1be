<script setup lang="ts">
import { useMachineStore } from '../../machine/store.ts';
import LinkReport from './LinkReport.vue';

const machine = useMachineStore();
</script>

<template>
  <LinkReport>
    <div>
      <dt class="caption">Baud rate</dt>
      <dd>{{ machine.profile?.connection?.baud }}</dd>
    </div>
    <div>
      <dt class="caption">Port</dt>
      <dd>{{ machine.profile?.connection?.port }}</dd>
    </div>
  </LinkReport>
</template>
