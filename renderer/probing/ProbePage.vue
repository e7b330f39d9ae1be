<script setup lang="ts">
import ActionButton from '../common/ActionButton.vue';
import { CHOICES } from './fields.ts';
import GuidePanel from './GuidePanel.vue';
import RoutineForm from './RoutineForm.vue';
import StartPanel from './StartPanel.vue';
import { useProbingStore } from './store.ts';

const probing = useProbingStore();
</script>

<template>
  <div class="probe-page">
    <div class="panel chooser" role="group" :aria-label="CHOICES.routine.label">
      <ActionButton
        v-for="(name, routine) in CHOICES.routine.names"
        :key="routine"
        :aria-pressed="routine === probing.choices.routine"
        @press="probing.choose('routine', routine)"
      >
        {{ name }}
      </ActionButton>
    </div>
    <GuidePanel />
    <RoutineForm />
    <StartPanel class="wide" />
  </div>
</template>

<style scoped>
.probe-page {
  display: grid;
  grid-template: auto minmax(0, 1fr) 6.25rem / minmax(0, 1fr) 24.5rem;
  gap: var(--gap);
}

.chooser,
.wide {
  grid-column: span 2;
}

.chooser {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 0.25rem;
  padding: var(--gap);
}

.chooser .button {
  padding: 0;
}
</style>
