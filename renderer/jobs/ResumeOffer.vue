<script setup lang="ts">
import { CircleCheck, TriangleAlert } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { differencesFrom, restartOf, resumeLineOf } from '../../core/jobs/resume.ts';
import type { RunRecord, RunStart } from '../../core/service/protocol/queries.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatDate } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { useUnitsStore } from '../units/store.ts';

const props = defineProps<{ run: RunRecord }>();
const emit = defineEmits<{ close: [] }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const program = useProgramStore();
const units = useUnitsStore();

const line = resumeLineOf(props.run) ?? 1;
const recorded = shallowRef<RunStart>();
void connection
  .ask({ type: 'readRunStart', runId: props.run.id })
  .then((answer) => (answer ? (recorded.value = answer) : emit('close')));

const differences = computed(() => {
  const { profile, status } = machine;
  const formatLength = (mm: number): string => `${units.formatLength(mm)} ${units.lengthUnit}`;
  return recorded.value && profile && status
    ? differencesFrom(props.run, recorded.value, { profile, state: status, formatLength })
    : [];
});

function resume({ start }: RunStart): void {
  void program.resume({ id: props.run.programId, name: props.run.programName }, restartOf(line, start), start.dialect);
}
</script>

<template>
  <div v-if="recorded" class="offer" role="group" aria-label="Resume">
    <h3 class="heading">Resume {{ run.programName }} from line {{ line }}</h3>
    <p>
      This opens the text that ran on {{ formatDate(run.startedAt) }}. Nothing moves until you have confirmed the
      approach on the Run page.
      <template v-if="run.outcome === 'interrupted'">The job may have got a few seconds past that line.</template>
    </p>
    <ul tabindex="0" aria-label="Changes since that run">
      <li v-for="words in differences" :key="words" class="toned" data-tone="caution"><TriangleAlert />{{ words }}</li>
      <li v-if="differences.length === 0"><CircleCheck />The machine, offsets and tool table are as they were.</li>
    </ul>
    <div class="buttons">
      <ActionButton @press="emit('close')">Cancel</ActionButton>
      <ActionButton class="primary" :refusal="program.refusal" @press="resume(recorded)">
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

ul {
  display: grid;
  gap: 0.25rem;
  max-height: 12rem;
  overflow-y: auto;
}

li,
.buttons {
  display: flex;
  gap: var(--gap);
}

.buttons {
  justify-content: flex-end;
}
</style>
