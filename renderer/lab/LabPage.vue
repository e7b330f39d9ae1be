<script setup lang="ts">
import { ChartSpline, Footprints, ListChecks, Table, Timer } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import ExportButtons from './export/ExportButtons.vue';
import MethodChoices from './MethodChoices.vue';
import PlotsView from './plots/PlotsView.vue';
import PulsesView from './pulses/PulsesView.vue';
import ResultTable from './ResultTable.vue';
import { useLabStore } from './store.ts';
import WhatIf from './WhatIf.vue';
import WorkNotice from './WorkNotice.vue';

const TABS = {
  Methods: { icon: ListChecks, view: MethodChoices },
  Table: { icon: Table, view: ResultTable },
  Plots: { icon: ChartSpline, view: PlotsView },
  'What if': { icon: Timer, view: WhatIf },
  Pulses: { icon: Footprints, view: PulsesView },
};

const lab = useLabStore();
</script>

<template>
  <div class="lab">
    <div class="top">
      <div class="tabs" role="group" aria-label="Motion lab">
        <ActionButton v-for="({ icon }, tab) in TABS" :key="tab" :aria-pressed="tab === lab.tab" @press="lab.tab = tab">
          <component :is="icon" />{{ tab }}
        </ActionButton>
      </div>
      <ExportButtons v-if="lab.tab !== 'Methods'" />
    </div>
    <component :is="TABS[lab.tab].view" class="view" />
    <WorkNotice />
  </div>
</template>

<style scoped>
.lab {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
}

.top,
.tabs {
  display: flex;
  gap: 0.25rem;
}

.tabs {
  flex: 1;
  min-width: 0;
}

.tabs .button {
  flex: 0 1 7.5rem;
  padding: 0;
}

.view {
  flex: 1;
}
</style>
