<script setup lang="ts">
// How the link to the machine in use stands, in full: the top bar has room for only three lines.
import { computed } from 'vue';
import { useConnectionStore } from '../../connection/store.ts';
import { linkBadgeOf } from '../../machine/link-words.ts';
import { useMachineStore } from '../../machine/store.ts';
import InputLamp from '../InputLamp.vue';
import BoardNotes from './BoardNotes.vue';

const connection = useConnectionStore();
const machine = useMachineStore();
const link = computed(() => machine.status?.link);
const badge = computed(() => link.value && linkBadgeOf(link.value, connection.live));
</script>

<template>
  <div v-if="link && badge" class="report" role="group" aria-label="Link">
    <dl>
      <div>
        <dt class="caption">Link</dt>
        <dd><InputLamp :state="{ words: badge.label, tone: badge.tone }" /></dd>
      </div>
      <div>
        <dt class="caption">Firmware</dt>
        <dd>{{ link.firmware ?? 'Unknown' }}</dd>
      </div>
      <slot />
    </dl>
    <BoardNotes :fault="machine.state === 'alarm' ? machine.status?.notice : undefined" :remarks="link.remarks" />
  </div>
</template>

<style scoped>
.report {
  display: grid;
  gap: 0.5rem;
  padding: 0.75rem 0;
  border: solid var(--edge);
  border-width: 1px 0;
}

dl {
  display: grid;
  grid-template-columns: 9rem minmax(0, 1fr);
  gap: 0.5rem 1rem;
  overflow-wrap: anywhere;
}
</style>
