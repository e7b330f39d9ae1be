<script setup lang="ts">
import type { ProgramRecord } from '../../core/service/protocol/messages.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatCount, formatDate, formatDuration } from '../common/format.ts';
import { useProgramStore } from '../program/store.ts';
import { useJobsStore } from './store.ts';

const jobs = useJobsStore();
const program = useProgramStore();

function sizeOf({ lineCount, cycleTime }: ProgramRecord): string {
  return formatCount(lineCount, 'line') + (cycleTime === null ? '' : `, cycle time ${formatDuration(cycleTime)}`);
}
</script>

<template>
  <section class="panel stored" aria-label="Stored programs">
    <h2 class="heading">Stored programs</h2>
    <ul v-if="jobs.programs.length > 0">
      <li v-for="record in jobs.programs" :key="record.id">
        <div class="words">
          <div class="heading one-line" :title="record.name">{{ record.name }}</div>
          <div class="caption one-line">{{ sizeOf(record) }}</div>
          <div class="caption one-line">Opened {{ formatDate(record.openedAt) }}</div>
        </div>
        <ActionButton
          :aria-label="`Open ${record.name}`"
          :refusal="program.refusal"
          @press="program.openStored(record)"
        >
          Open
        </ActionButton>
      </li>
    </ul>
    <p v-else>A copy of every program you open is kept here.</p>
  </section>
</template>

<style scoped>
.stored {
  display: flex;
  flex-direction: column;
}

h2 {
  padding: 0.75rem;
}

ul {
  overflow-y: auto;
}

li {
  display: flex;
  align-items: center;
  gap: var(--gap);
  padding: var(--gap) var(--gap) var(--gap) 0.75rem;
  border-top: 1px solid var(--edge);
}

.words {
  flex: 1;
  min-width: 0;
}

p {
  margin: auto;
  color: var(--muted);
}
</style>
