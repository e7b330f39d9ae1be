<script setup lang="ts">
import type { RunRecord } from '../../core/service/protocol/queries.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatDate } from '../common/format.ts';
import { useProgramStore } from '../program/store.ts';
import RunDifferences from './RunDifferences.vue';
import { useResume } from './use-resume.ts';

const props = defineProps<{ run: RunRecord }>();
const emit = defineEmits<{ close: [] }>();
const program = useProgramStore();
const { recorded, line, place, differences, resume } = useResume(props.run);
</script>

<template>
  <div v-if="recorded" class="offer" role="group" aria-label="Resume">
    <h3 class="heading">Resume {{ run.programName }} from {{ place }}</h3>
    <p>
      This opens the text that ran on {{ formatDate(run.startedAt) }}. Nothing moves until you have confirmed the
      approach on the Run page.
      <template v-if="run.outcome === 'interrupted'">The job may have got a little past that line.</template>
    </p>
    <RunDifferences :differences="differences" />
    <div class="buttons">
      <ActionButton @press="emit('close')">Cancel</ActionButton>
      <ActionButton class="primary" :refusal="program.refusal" @press="resume">
        {{ differences.length > 0 ? 'Open it all the same' : `Open it at line ${line}` }}
      </ActionButton>
    </div>
  </div>
</template>

<style scoped>
.offer {
  display: grid;
  gap: var(--gap);
  margin: 0 var(--gap) var(--gap);
  padding: 0.75rem;
  border: 1px solid var(--faint);
  border-radius: var(--radius);
  background: var(--well);
  overflow-wrap: anywhere;
}

h3 {
  font-size: 1.0625rem;
}

.buttons {
  display: flex;
  justify-content: flex-end;
  gap: var(--gap);
}
</style>
