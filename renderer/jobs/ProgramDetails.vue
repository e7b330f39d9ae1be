<script setup lang="ts">
// The program that is chosen in the list, or else the one opened last.
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { formatDate, formatDuration } from '../common/format.ts';
import { useProgramStore } from '../program/store.ts';
import ProgramThumbnail from './ProgramThumbnail.vue';
import { useJobsStore } from './store.ts';

const jobs = useJobsStore();
const program = useProgramStore();
const shown = computed(() => jobs.chosen ?? jobs.programs.at(0));
const isOpen = computed(() => shown.value?.id === program.open?.id);
</script>

<template>
  <section class="panel details" aria-label="Program details">
    <template v-if="shown">
      <h2 class="heading one-line" :title="shown.name">{{ shown.name }}</h2>
      <ProgramThumbnail :key="`${shown.id} ${shown.openedAt}`" :program="shown" />
      <dl>
        <dt class="caption">Cycle time</dt>
        <dd>{{ shown.cycleTime === null ? 'Not timed' : formatDuration(shown.cycleTime) }}</dd>
        <dt class="caption">Lines</dt>
        <dd>{{ shown.lineCount }}</dd>
        <dt class="caption">{{ isOpen ? 'Open since' : 'Last opened' }}</dt>
        <dd>{{ formatDate(shown.openedAt) }}</dd>
      </dl>
      <ConfirmButton
        class="remove"
        label="Remove from the list"
        :subject="shown.name"
        effect="Its runs stay in the history, and its file is not touched."
        action="Remove"
        side="left"
        :refusal="isOpen ? 'This program is open. Close it first.' : program.refusal"
        @confirm="jobs.remove(shown)"
      >
        <Trash2 />Remove from the list
      </ConfirmButton>
    </template>
    <p v-else>Open a program on the Run page, and its picture and cycle time show here.</p>
  </section>
</template>

<style scoped>
.details {
  display: grid;
  grid-template: auto 1fr auto / minmax(0, 1fr) minmax(0, 1fr);
  align-items: start;
  gap: var(--gap) 0.75rem;
  padding: 0.75rem;
}

h2,
p,
:deep(.remove) {
  grid-column: span 2;
}

dd {
  margin-bottom: var(--gap);
}

p {
  grid-row: span 3;
  place-self: center;
  color: var(--muted);
  text-align: center;
}
</style>
