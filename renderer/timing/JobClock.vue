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
const cycleLabel = computed(() => (isRough.value ? 'Rough cycle time' : 'Cycle time'));
// Never 0:00 while something may still move. Before a job, it is what that would take.
const left = computed(() =>
  timing.left !== undefined ? `${isRough.value ? '≈' : ''}${formatDuration(Math.max(1, timing.left))}` : NONE,
);
// A job that is held finishes at no known time.
const finish = computed(() =>
  machine.job && machine.state === 'running' && timing.left !== undefined
    ? formatTimeOfDay(new Date(Date.now() + timing.left * 1000))
    : NONE,
);
const toolChange = computed(() => {
  if (!timing.toolChange) return undefined;
  const { tool, seconds } = timing.toolChange;
  return {
    label: tool === 0 ? 'Tool out in' : `Change to T${tool} in`,
    time: seconds === undefined ? NONE : `${isRough.value ? '≈' : ''}${formatDuration(seconds)}`,
  };
});
const percentDone = computed(() => Math.floor((timing.shareDone ?? 0) * 100));
</script>

<template>
  <section class="panel clock" aria-label="Job times">
    <div class="figures" :class="{ stale: !connection.live }">
      <ReadOut label="Time left">{{ left }}</ReadOut>
      <ReadOut label="Finishes at">{{ finish }}</ReadOut>
      <ReadOut :label="toolChange?.label ?? 'Tool change'" data-testid="next-change">
        {{ toolChange?.time ?? (program.analysis?.toolChanges ? 'none' : NONE) }}
      </ReadOut>
    </div>
    <progress
      aria-label="Job done"
      :class="{ stale: !connection.live }"
      :data-tone="machine.state === 'running' ? 'go' : 'caution'"
      :value="percentDone"
      max="100"
    />
    <div class="totals caption" :class="{ stale: !connection.live }">
      <span role="group" :aria-label="cycleLabel"
        >{{ cycleLabel }} <b>{{ cycleTime }}</b></span
      >
      <template v-if="machine.job">
        <span role="group" aria-label="Elapsed"
          >Elapsed <b>{{ formatDuration(Math.floor(machine.job.elapsed)) }}</b></span
        >
        <b v-if="timing.shareDone !== undefined">{{ percentDone }} %</b>
      </template>
    </div>
  </section>
</template>

<style scoped>
.clock {
  --figure-size: 1.25rem;

  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: center;
  gap: 0.1875rem;
  padding: 0 0.75rem;
  overflow: hidden;
}

.figures {
  display: grid;
  grid-template-columns: 1fr 1fr 1.15fr;
  gap: var(--gap);
}

.totals {
  display: flex;
  justify-content: space-between;
  gap: var(--gap);
  white-space: nowrap;
}

b {
  color: var(--text);
  font-weight: 600;
}
</style>
