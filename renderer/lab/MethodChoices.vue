<script setup lang="ts">
import { Square, SquareCheckBig } from '@lucide/vue';
import { METHOD_NAMES } from '../../core/methods/choice.ts';
import ActionButton from '../common/ActionButton.vue';
import { useJobMethod } from './job-method.ts';
import { METHOD_LINES, titleOf } from './method-words.ts';
import { useLabStore } from './store.ts';

const lab = useLabStore();
const job = useJobMethod();
</script>

<template>
  <section class="panel methods" aria-label="Methods to compare">
    <div class="top">
      <p>Choose what to compare: Fairpath's own planner, and fourteen published methods.</p>
      <ActionButton @press="lab.chosen = METHOD_NAMES">All</ActionButton>
      <ActionButton @press="lab.chosen = ['optimal']">Only Fairpath</ActionButton>
    </div>
    <div class="cards">
      <ActionButton
        v-for="method in METHOD_NAMES"
        :key="method"
        role="checkbox"
        :aria-checked="lab.chosen.includes(method)"
        @press="lab.toggle(method)"
      >
        <component :is="lab.chosen.includes(method) ? SquareCheckBig : Square" />
        <span class="heading">{{ titleOf(method) }}</span>
        <span v-if="method === job.method.value" class="mark">Runs this job</span>
        <span class="caption line">{{ METHOD_LINES[method] }}</span>
      </ActionButton>
    </div>
  </section>
</template>

<style scoped>
.methods {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
  padding: var(--gap);
}

.top {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.top p {
  flex: 1;
  padding-left: 0.25rem;
}

.cards {
  display: grid;
  grid-auto-rows: minmax(min-content, 1fr);
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.25rem;
  margin: -0.1875rem;
  padding: 0.1875rem;
  overflow-y: auto;
}

.cards .button {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto;
  align-content: center;
  gap: 0.25rem 0.5rem;
  padding: 0.25rem 0.625rem;
  text-align: left;
  white-space: normal;
}

.cards [aria-checked='false'] {
  background: transparent;
  color: var(--muted);
}

.line {
  grid-column: 1 / -1;
}

.mark {
  padding: 0 0.375rem;
  border-radius: 1rem;
  outline: 1px solid;
  font-size: 0.8125rem;
  font-weight: 600;
}
</style>
