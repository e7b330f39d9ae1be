<script setup lang="ts">
// What is being computed, why that failed, or why the results on show no longer hold.
import { History, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import ProbeNote from '../program/ProbeNote.vue';
import { useLabStore } from './store.ts';
import { useWhatIfStore } from './what-if-store.ts';
import { useWorkStore } from './work/store.ts';

const lab = useLabStore();
const whatIf = useWhatIfStore();
const work = useWorkStore();

const percent = computed(() => Math.floor(100 * work.progress.share));
const shown = computed(() => {
  if (lab.tab === 'What if') return { change: whatIf.change, refusal: whatIf.refusal, redo: whatIf.compute };
  const showsComparison = lab.tab === 'Table' || lab.tab === 'Plots';
  return showsComparison ? { change: lab.change, refusal: lab.refusal, redo: lab.compare } : undefined;
});
</script>

<template>
  <div v-if="work.isComputing" class="panel notice" role="group" aria-label="Computing">
    <div class="progress">
      <p>
        <span v-if="work.isMachineBusy">Paused while the machine runs. It carries on afterwards.</span>
        <span v-else class="one-line">Computing: {{ work.progress.words }}</span>
        {{ percent }} %
      </p>
      <progress aria-label="Computed" :value="percent" max="100" />
    </div>
    <ActionButton @press="work.cancel">Cancel</ActionButton>
  </div>
  <div v-else-if="work.failure" class="panel notice" role="group" aria-label="Not computed" data-tone="danger">
    <TriangleAlert class="toned" />
    <p aria-live="polite">{{ work.failure }}</p>
    <ActionButton @press="work.cancel">Dismiss</ActionButton>
  </div>
  <div v-else-if="shown?.change" class="panel notice" role="group" aria-label="Out of date" data-tone="caution">
    <History class="toned" />
    <p aria-live="polite"><b class="toned">These results are out of date.</b> {{ shown.change }}</p>
    <ActionButton :refusal="shown.refusal" @press="shown.redo">Compute again</ActionButton>
  </div>
  <ProbeNote v-else-if="shown" class="panel" />
</template>

<style scoped>
.notice {
  display: flex;
  flex: none;
  align-items: center;
  gap: 0.75rem;
  padding: 0.1875rem 0.75rem 0.1875rem 0.1875rem;
  border: 1px solid var(--tone, var(--edge));
}

/* The screen's messages cover the right end. */
.button {
  order: -1;
}

.notice > p,
.progress {
  flex: 1;
  min-width: 0;
  overflow-wrap: anywhere;
}

.progress p {
  display: flex;
  justify-content: space-between;
  gap: 1rem;
  margin-bottom: 0.25rem;
  white-space: nowrap;
}
</style>
