<script setup lang="ts">
import { Check } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { describeApproach } from './approach-words.ts';
import { useRestartStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const program = useProgramStore();
const restart = useRestartStore();
const units = useUnitsStore();

const words = computed(
  () =>
    restart.approach &&
    machine.profile &&
    describeApproach(restart.approach, program.analysis?.toolChanges?.[0], machine.profile, units),
);
const pass = computed(() => machine.status?.restart?.pass);
const isRefused = computed(() => program.analysis?.stage === 'refused');
</script>

<template>
  <section class="approach" aria-label="Approach" data-tone="moving">
    <h2 class="heading">
      Start from line {{ restart.line }}{{ pass ? `, pass ${pass}` : ''
      }}<span v-if="words" class="caption">{{ words.setting }}</span>
    </h2>
    <ol v-if="words && !isRefused" :class="{ stale: !connection.live }">
      <li v-for="step in words.steps" :key="step">{{ step }}</li>
    </ol>
    <p v-else>
      {{
        isRefused
          ? 'The job cannot start there: see the fault above.'
          : 'Working out the way from where the tool stands…'
      }}
    </p>
    <ActionButton :refusal="machine.refusal('setStartLine')" @press="restart.startFrom(null)">Cancel</ActionButton>
    <p v-if="machine.status?.isApproachConfirmed" class="confirmed toned" data-tone="go">
      <Check />Confirmed. Press Cycle start.
    </p>
    <ActionButton
      v-else
      :class="{ primary: !restart.confirmRefusal }"
      single-tap
      :refusal="restart.confirmRefusal"
      @press="restart.confirm"
    >
      Confirm the approach
    </ActionButton>
  </section>
</template>

<style scoped>
.approach {
  display: grid;
  flex: none;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 0.375rem var(--gap);
  padding: var(--gap);
  border-top: 3px solid var(--tone);
}

h2,
ol,
p:not(.confirmed) {
  grid-column: span 2;
  padding: 0 0.25rem;
}

h2 {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  justify-content: space-between;
}

h2 .caption {
  font-weight: 400;
}

ol {
  padding-left: 1.5rem;
  font-size: 0.875rem;
  line-height: 1.4;
  list-style: decimal;
}

.confirmed {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  font-size: 0.875rem;
  font-weight: 600;
}
</style>
