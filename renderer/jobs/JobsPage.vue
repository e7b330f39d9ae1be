<script setup lang="ts">
import { ClipboardList } from '@lucide/vue';
import { formatCount, formatDate, formatDuration } from '../common/format.ts';
import { OUTCOMES, remarksOn } from './outcomes.ts';
import { useJobsStore } from './store.ts';

const jobs = useJobsStore();

function durationOrDash(seconds: number | null): string {
  return seconds === null ? '–' : formatDuration(seconds);
}
</script>

<template>
  <section class="panel runs" aria-label="Runs">
    <div class="title">
      <h2 class="heading">Runs</h2>
      <span class="caption">{{ formatCount(jobs.runs.length, 'run') }}, newest first. Actual time includes holds.</span>
    </div>
    <div v-if="jobs.runs.length > 0" class="scroller" tabindex="0">
      <table>
        <thead class="caption">
          <tr>
            <th class="started">Started</th>
            <th>Program</th>
            <th class="outcome">Outcome</th>
            <th class="time">Planned</th>
            <th class="time">Actual</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="run in jobs.runs" :key="run.id">
            <td>{{ formatDate(run.startedAt) }}</td>
            <td>
              <div class="heading">{{ run.programName }}</div>
              <div class="caption">{{ run.machineName }}</div>
            </td>
            <td>
              <div class="badge toned heading" :data-tone="OUTCOMES[run.outcome].tone">
                <component :is="OUTCOMES[run.outcome].icon" />{{ OUTCOMES[run.outcome].label }}
              </div>
              <div class="caption">{{ remarksOn(run).join(' ') }}</div>
            </td>
            <td class="time">{{ durationOrDash(run.plannedSeconds) }}</td>
            <td class="time">{{ durationOrDash(run.actualSeconds) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-else class="none"><ClipboardList />Nothing has run yet. Every Cycle start is recorded here.</p>
  </section>
</template>

<style scoped>
.runs {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.title {
  display: flex;
  align-items: baseline;
  gap: 0.75rem;
  padding: 0.875rem 1rem 0.5rem;
}

.scroller {
  overflow-y: auto;
}

table {
  width: 100%;
  border-spacing: 0;
  table-layout: fixed;
}

th,
td {
  padding: 0.5625rem 1rem;
  border-bottom: 1px solid var(--edge);
  text-align: left;
  overflow-wrap: anywhere;
}

th {
  position: sticky;
  top: 0;
  background: var(--panel);
  font-weight: 400;
}

.started {
  width: 12.5rem;
}

.outcome {
  width: 32%;
}

.time {
  width: 5.75rem;
  text-align: right;
}

.badge,
.none {
  display: flex;
  align-items: center;
  gap: 0.375rem;
}

.none {
  margin: auto;
  color: var(--muted);
}
</style>
