<script setup lang="ts">
import { TriangleExclamationPoint } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { describeFallbacks } from '../jobs/outcomes.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import SpeedPlot from './SpeedPlot.vue';
import { useTimingStore } from './store.ts';

const machine = useMachineStore();
const program = useProgramStore();
const timing = useTimingStore();

const percentPlanned = computed(() =>
  program.analysis?.stage === 'planning' ? Math.floor(program.analysis.progress * 100) : undefined,
);
const fallbacks = computed(() => Math.max(machine.job?.fallbacks ?? 0, program.analysis?.fallbacks ?? 0));
</script>

<template>
  <section class="panel speed" aria-label="Planned speed">
    <div class="top caption">
      <h2>Speed, mm/min</h2>
      <template v-if="timing.preview">
        <span><i class="planned" />Planned at 100 %</span>
        <span><i class="programmed" />Programmed feed</span>
      </template>
    </div>
    <SpeedPlot v-if="timing.preview" :timing="timing.preview" :share-done="timing.shareDone" />
    <div v-else-if="program.analysing" class="planning">
      <div>
        <p>
          {{
            percentPlanned === undefined
              ? 'Reading the program…'
              : `Working out the exact cycle time: ${percentPlanned} %`
          }}
        </p>
        <progress aria-label="Planning" :value="percentPlanned ?? 0" max="100" />
      </div>
      <ActionButton v-if="!machine.inJob" :refusal="program.refusal" @press="program.close">
        Cancel and close
      </ActionButton>
    </div>
    <p v-else class="none">
      {{ program.open ? 'A program with a fault is not planned.' : 'The speed through the job appears here.' }}
    </p>
    <p v-if="fallbacks > 0" class="caption toned fallbacks" data-tone="caution">
      <TriangleExclamationPoint />{{ describeFallbacks(fallbacks) }}. The limits still hold.
    </p>
  </section>
</template>

<style scoped>
.speed {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 0.25rem;
  padding: 0.5rem 0.75rem 0.25rem;
}

.top,
.top span,
.fallbacks {
  display: flex;
  align-items: center;
  gap: 0.375rem;
}

.top {
  gap: 1rem;
}

h2 {
  margin-right: auto;
}

i {
  width: 1.25rem;
}

.planned {
  height: 0.625rem;
  border-top: 1px solid var(--faint);
  background: color-mix(in srgb, var(--faint) 35%, transparent);
}

.programmed {
  border-top: 2px dashed var(--text);
}

.planning {
  display: flex;
  align-items: center;
  gap: 1.5rem;
  padding: 0 2rem 0.75rem;
}

.planning div {
  display: grid;
  flex: 1;
  gap: 0.5rem;
}

.none {
  place-self: center;
  padding-bottom: 1rem;
  color: var(--muted);
}
</style>
