<script setup lang="ts">
// What is to be computed on, and the button that starts it. That comes first, as far as can be from Cycle start below.
import ActionButton from '../common/ActionButton.vue';
import ChoiceField from '../common/ChoiceField.vue';
import { formatCount } from '../common/format.ts';
import NumberField from '../common/NumberField.vue';
import { useProgramStore } from '../program/store.ts';
import { useLabStore } from './store.ts';
import { useWhatIfStore } from './what-if-store.ts';
import { useWorkStore } from './work/store.ts';

const lab = useLabStore();
const program = useProgramStore();
const whatIf = useWhatIfStore();
const work = useWorkStore();
</script>

<template>
  <section class="panel scope" aria-label="What to compute">
    <h2 class="heading one-line" :title="program.open?.name">{{ program.open?.name ?? 'No program' }}</h2>
    <ActionButton v-if="lab.tab === 'What if'" class="primary" :refusal="whatIf.refusal" @press="whatIf.compute">
      Work out the savings
    </ActionButton>
    <ActionButton v-else class="primary" :refusal="lab.refusal" @press="lab.compare">
      Compare {{ formatCount(lab.chosen.length, 'method') }}
    </ActionButton>
    <template v-if="program.open">
      <ChoiceField
        v-model="work.scope"
        :label="`How much of its ${formatCount(program.lines.length, 'line')}`"
        :names="{ whole: 'Whole program', lines: 'Some lines' }"
      />
      <div v-if="work.scope === 'lines'" class="lines">
        <NumberField
          v-model="work.typedLines.first"
          label="From line"
          placeholder="1"
          :problem="work.lineProblems.first"
        />
        <NumberField
          v-model="work.typedLines.last"
          label="To line"
          :placeholder="String(program.lines.length)"
          :problem="work.lineProblems.last"
        />
      </div>
      <p v-else class="caption">Nothing moves. A long job computes sooner if you take only some of its lines.</p>
    </template>
    <p v-else class="none">Open a program on the Run page, and try the methods on it here.</p>
  </section>
</template>

<style scoped>
.scope {
  display: flex;
  flex-direction: column;
  gap: 0.375rem;
  padding: 0.625rem 0.75rem;
}

.scope > * {
  flex: none;
}

.lines {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.25rem;
}

.none {
  margin: auto;
  color: var(--muted);
  text-align: center;
}
</style>
