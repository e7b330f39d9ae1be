<script setup lang="ts">
import { ClipboardList, Download } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { resumeLineOf } from '../../core/jobs/resume.ts';
import type { RunRecord } from '../../core/service/protocol/queries.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatCount, formatDate, formatDuration } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useProgramStore } from '../program/store.ts';
import ResumeOffer from './ResumeOffer.vue';
import { OUTCOMES, remarksOn } from './outcomes.ts';
import { useJobsStore } from './store.ts';

const connection = useConnectionStore();
const jobs = useJobsStore();
const program = useProgramStore();
const resuming = shallowRef<RunRecord>();

const count = computed(() =>
  jobs.chosen
    ? `${jobs.hasOlderRuns ? 'The latest ' : ''}${formatCount(jobs.runs.length, 'run')}`
    : formatCount(jobs.runCount, 'run'),
);
const exportRefusal = computed(
  () => connection.offline ?? (jobs.runs.length === 0 ? 'There is no run to export.' : undefined),
);

function durationOrDash(seconds: number | null): string {
  return seconds === null ? '–' : formatDuration(seconds);
}
</script>

<template>
  <section class="panel runs" aria-label="Runs">
    <div class="top">
      <div class="words">
        <h2 class="heading one-line">{{ jobs.chosen ? `Runs of ${jobs.chosen.name}` : 'All runs' }}</h2>
        <p class="caption">{{ count }}. Actual time includes holds.</p>
      </div>
      <ActionButton v-if="jobs.chosen" @press="jobs.choose(undefined)">Show all</ActionButton>
      <ActionButton :refusal="exportRefusal" @press="jobs.exportRuns"><Download />Export CSV</ActionButton>
    </div>
    <ResumeOffer v-if="resuming" :key="resuming.id" :run="resuming" @close="resuming = undefined" />
    <div v-if="jobs.runs.length > 0" class="scroller" tabindex="0">
      <table class="list">
        <thead class="caption">
          <tr>
            <th>Program</th>
            <th class="outcome">Outcome</th>
            <th class="time">Planned</th>
            <th class="time">Actual</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="run in jobs.runs" :key="run.id">
            <td>
              <div class="heading">{{ run.programName }}</div>
              <div class="caption">{{ formatDate(run.startedAt) }}</div>
              <div class="caption">{{ run.machineName }}</div>
            </td>
            <td>
              <div class="result">
                <div class="words">
                  <div class="badge toned heading" :data-tone="OUTCOMES[run.outcome].tone">
                    <component :is="OUTCOMES[run.outcome].icon" />{{ OUTCOMES[run.outcome].label }}
                  </div>
                  <div class="caption">{{ remarksOn(run).join(' ') }}</div>
                </div>
                <ActionButton
                  v-if="resumeLineOf(run) !== undefined"
                  :aria-label="`Resume ${run.programName} from line ${resumeLineOf(run)}`"
                  :aria-expanded="resuming?.id === run.id"
                  :refusal="program.refusal"
                  @press="resuming = run"
                >
                  Resume
                </ActionButton>
              </div>
            </td>
            <td class="time">{{ durationOrDash(run.plannedSeconds) }}</td>
            <td class="time">{{ durationOrDash(run.actualSeconds) }}</td>
          </tr>
        </tbody>
      </table>
      <ActionButton v-if="jobs.hasOlderRuns" class="older" :refusal="connection.offline" @press="jobs.showOlderRuns"
        >Show older runs</ActionButton
      >
    </div>
    <p v-else class="none">
      <ClipboardList />{{
        jobs.chosen ? 'This program has not run yet.' : 'Nothing has run yet. Every job is recorded here.'
      }}
    </p>
  </section>
</template>

<style scoped src="../common/list-table.css"></style>
<style scoped>
.runs {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.top,
.result {
  display: flex;
  align-items: center;
  gap: var(--gap);
}

.top {
  padding: var(--gap) var(--gap) var(--gap) 0.75rem;
}

.words {
  flex: 1;
  min-width: 0;
}

.scroller {
  overflow-y: auto;
}

.outcome {
  width: 44%;
}

.list .time {
  width: 4.5rem;
  padding-left: 0;
  text-align: right;
}

.badge,
.none {
  display: flex;
  align-items: center;
  gap: 0.375rem;
}

.older {
  display: flex;
  margin: var(--gap) auto;
}

.none {
  margin: auto;
  color: var(--muted);
}
</style>
