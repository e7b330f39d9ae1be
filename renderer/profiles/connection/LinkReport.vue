<script setup lang="ts">
// How the link to the machine in use stands, in full: the top bar has room for only three lines.
import { computed } from 'vue';
import { useConnectionStore } from '../../connection/store.ts';
import { linkBadgeOf } from '../../machine/link-words.ts';
import { useMachineStore } from '../../machine/store.ts';
import InputLamp from '../InputLamp.vue';
import BoardNotes from './BoardNotes.vue';

withDefaults(
  defineProps<{
    firmwareLabel?: string;
    /** In one row, and without the remarks, which its owner then shows. */
    isBrief?: boolean;
  }>(),
  { firmwareLabel: 'Firmware' },
);
const connection = useConnectionStore();
const machine = useMachineStore();
const link = computed(() => machine.status?.link);
const badge = computed(() => link.value && linkBadgeOf(link.value, connection.live));
</script>

<template>
  <div v-if="link && badge" class="report" :class="{ brief: isBrief }" role="group" aria-label="Link">
    <dl>
      <div>
        <dt class="caption">Link</dt>
        <dd><InputLamp :state="{ words: badge.label, tone: badge.tone }" /></dd>
      </div>
      <div>
        <dt class="caption">{{ firmwareLabel }}</dt>
        <dd>{{ link.firmware ?? 'Unknown' }}</dd>
      </div>
      <slot />
    </dl>
    <BoardNotes
      :fault="machine.state === 'alarm' ? machine.status?.notice : undefined"
      :remarks="isBrief ? [] : link.remarks"
    />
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

.brief {
  padding: 0.5rem 0 0;
  border-bottom: 0;
}

.brief dl {
  grid-template-columns: 26% 15.5rem minmax(0, 1fr);
  gap: 0;
}
</style>
