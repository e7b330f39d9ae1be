<script setup lang="ts">
import MethodDetails from './MethodDetails.vue';
import PathView from './plots/PathView.vue';
import PulseFigures from './pulses/PulseFigures.vue';
import ScopePanel from './ScopePanel.vue';
import { useLabStore } from './store.ts';

const lab = useLabStore();
</script>

<template>
  <PulseFigures v-if="lab.tab === 'Pulses'" />
  <PathView v-else-if="lab.tab === 'Plots' && lab.rows.some((row) => 'traces' in row)" />
  <MethodDetails v-else-if="lab.tab === 'Table' && lab.selectedRow" :row="lab.selectedRow" />
  <ScopePanel v-else />
</template>
