<script setup lang="ts">
import ActionButton from '../common/ActionButton.vue';
import MacrosPanel from './MacrosPanel.vue';
import MdiPanel from './MdiPanel.vue';
import MovesPanel from './MovesPanel.vue';
import OffsetsPanel from './OffsetsPanel.vue';
import SpindlePanel from './SpindlePanel.vue';
import { useSetUpStore } from './store.ts';

const SUBJECTS = { MDI: MdiPanel, Macros: MacrosPanel, 'Work offsets': OffsetsPanel };

const setUp = useSetUpStore();
</script>

<template>
  <div class="set-up">
    <MovesPanel />
    <section class="panel subject" :aria-label="setUp.subject">
      <div class="tabs" role="group" aria-label="Subject">
        <ActionButton
          v-for="(_, name) in SUBJECTS"
          :key="name"
          :aria-pressed="name === setUp.subject"
          @press="setUp.subject = name"
        >
          {{ name }}
        </ActionButton>
      </div>
      <component :is="SUBJECTS[setUp.subject]" />
    </section>
    <SpindlePanel />
  </div>
</template>

<style scoped>
.set-up {
  display: grid;
  grid-template: minmax(0, 1fr) auto / max(17.5rem, 30%) minmax(0, 1fr);
  gap: var(--gap);
}

.subject {
  display: grid;
  grid-row: span 2;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
  padding: var(--gap);
}

.tabs {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 0.25rem;
}
</style>
