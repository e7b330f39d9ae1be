<script setup lang="ts">
// The method that is chosen in the table, and what can be done with it. The buttons keep clear of Cycle start below.
import { ChartSpline, Check, Download } from '@lucide/vue';
import { computed } from 'vue';
import { plansForItself } from '../../core/machine/connection/connection.ts';
import type { Comparison } from '../../core/methods/compare/compare.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { formatCount } from '../common/format.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { saveTraces } from './export/files.ts';
import { formatSeconds, obstacleTo } from './figures.ts';
import { useJobMethod } from './job-method.ts';
import { METHOD_LINES, titleOf, WHILE_IT_RUNS } from './method-words.ts';
import { usePlotStore } from './plots/store.ts';
import { useLabStore } from './store.ts';

/** Less shows as 0 in the table. */
const MIN_NAMED_ERROR_MM = 1e-5;

const props = defineProps<{ row: Comparison }>();
const lab = useLabStore();
const machine = useMachineStore();
const plots = usePlotStore();
const program = useProgramStore();
const job = useJobMethod();

const traces = computed(() => ('traces' in props.row ? props.row.traces : undefined));
const noTraces = computed(() => (traces.value ? undefined : obstacleTo(props.row)));
const isOwn = computed(() => props.row.method === 'optimal');
const isInUse = computed(() => job.method.value === props.row.method);

const findings = computed(() => {
  const { row } = props;
  if ('reason' in row) return 'It does not apply to this program.';
  const own = lab.rows.find(({ method }) => method === 'optimal');
  const ownSeconds = own && own !== row && 'cycleTime' in own ? own.slowedCycleTime : undefined;
  const lost = row.slowedCycleTime && ownSeconds ? row.slowedCycleTime - ownSeconds : undefined;
  return [
    row.refusal && 'The machine would refuse it.',
    lost !== undefined &&
      `On this machine it takes ${formatSeconds(Math.abs(lost))} s ${lost < 0 ? 'less' : 'longer'} than Fairpath's planner.`,
    row.pathError > MIN_NAMED_ERROR_MM && `Its largest path error is on line ${row.pathErrorLine}.`,
    row.fallbacks > 0 && `It had ${formatCount(row.fallbacks, 'fallback')}.`,
  ]
    .filter(Boolean)
    .join(' ');
});

const useRefusal = computed(() => {
  const refusal = machine.refusal('setMethod');
  if (refusal !== undefined || isOwn.value) return refusal;
  if (plansForItself(machine.profile?.connection))
    return 'A GRBL board plans for itself, so it cannot run this method.';
  if (lab.basis?.programId !== program.open?.id) return 'These results are for another program. Compute them again.';
  return obstacleTo(props.row);
});

function plot(): void {
  plots.showBesideOwn(props.row.method);
  lab.tab = 'Plots';
}
</script>

<template>
  <section class="panel details" aria-label="Chosen method">
    <h2 class="heading wide">{{ titleOf(row.method) }}</h2>
    <ActionButton :refusal="noTraces" @press="plot"><ChartSpline />Plot it</ActionButton>
    <ActionButton :refusal="noTraces" @press="traces && lab.basis && saveTraces(lab.basis, row.method, traces)">
      <Download />Traces as CSV
    </ActionButton>
    <p v-if="isInUse" class="wide in-use heading"><Check />It runs this job</p>
    <ActionButton v-else-if="isOwn" class="wide" :refusal="useRefusal" @press="job.choose('optimal')">
      Use for this job
    </ActionButton>
    <ConfirmButton
      v-else
      class="wide"
      label="Use for this job"
      :effect="`${titleOf(row.method)}'s method runs ${program.open?.name} until another program is opened. ${WHILE_IT_RUNS} Taps, probes, jogs and MDI keep Fairpath's own planner.`"
      :action="`Use ${titleOf(row.method)}`"
      side="left"
      :refusal="useRefusal"
      @confirm="job.choose(row.method)"
    />
    <div class="wide words">
      <p class="caption">{{ METHOD_LINES[row.method] }}</p>
      <p class="findings">{{ findings }}</p>
    </div>
  </section>
</template>

<style scoped>
.details {
  display: grid;
  grid-template: auto auto auto minmax(0, 1fr) / 1fr 1fr;
  gap: 0.25rem;
  padding: 0.625rem 0.75rem;
}

.details :deep(.wide) {
  grid-column: span 2;
}

.words {
  margin-top: 0.25rem;
  overflow-y: auto;
}

.findings {
  margin-top: 0.375rem;
  font-size: 0.875rem;
}

.in-use {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 0.375rem;
  min-height: var(--target);
}
</style>
