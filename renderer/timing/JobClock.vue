<script setup lang="ts">
import { computed } from 'vue';
import ReadOut from '../common/ReadOut.vue';
import { formatDuration, formatTimeOfDay } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { useTimingStore } from './store.ts';

const NONE = '–';

const connection = useConnectionStore();
const machine = useMachineStore();
const program = useProgramStore();
const timing = useTimingStore();

const isRough = computed(() => timing.roughCycleTime !== undefined);
const cycleTime = computed(() => {
  const seconds = program.analysis?.cycleTime;
  if (seconds !== undefined) return formatDuration(seconds);
  return timing.roughCycleTime === undefined ? NONE : `≈${formatDuration(timing.roughCycleTime)}`;
});
const elapsed = computed(() => (machine.job ? formatDuration(Math.floor(machine.job.elapsed)) : NONE));
// Never 0:00 while something may still move.
const left = computed(() =>
  machine.job && timing.left !== undefined
    ? `${isRough.value ? '≈' : ''}${formatDuration(Math.max(1, timing.left))}`
    : NONE,
);
// A job that is held finishes at no known time.
const finish = computed(() =>
  machine.job && machine.state === 'running' && timing.left !== undefined
    ? formatTimeOfDay(new Date(Date.now() + timing.left * 1000))
    : NONE,
);
const percentDone = computed(() => Math.floor((timing.shareDone ?? 0) * 100));
</script>

<template>
  <section class="panel clock" aria-label="Job times">
    <div class="figures" :class="{ stale: !connection.live }">
      <ReadOut :label="isRough ? 'Rough cycle time' : 'Cycle time'">{{ cycleTime }}</ReadOut>
      <ReadOut label="Elapsed">{{ elapsed }}</ReadOut>
      <ReadOut label="Time left">{{ left }}</ReadOut>
      <ReadOut label="Finishes at">{{ finish }}</ReadOut>
    </div>
    <div class="done" :class="{ stale: !connection.live }">
      <progress
        aria-label="Job done"
        :data-tone="machine.state === 'running' ? 'go' : 'caution'"
        :value="percentDone"
        max="100"
      />
      <span class="caption">{{ timing.shareDone === undefined ? '' : `${percentDone} %` }}</span>
    </div>
  </section>
</template>

<style scoped>
.clock {
  --figure-size: 1.25rem;

  display: grid;
  align-content: center;
  gap: 0.125rem;
  padding: 0 0.75rem;
  overflow: hidden;
}

.figures {
  display: grid;
  grid-template-columns: 1.2fr 0.95fr 1.1fr 1.05fr;
  gap: var(--gap);
}

.done {
  display: grid;
  grid-template: 1rem / 1fr 2.75rem;
  align-items: center;
  text-align: right;
}
</style>
