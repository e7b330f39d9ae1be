<script setup lang="ts">
import { defineAsyncComponent, ref, watch } from 'vue';
import DrawingForm from '../drawing/DrawingForm.vue';
import { useDrawingStore } from '../drawing/store.ts';
import { useEditorStore } from '../editor/store.ts';
import InterruptedJob from '../jobs/InterruptedJob.vue';
import { useJobsStore } from '../jobs/store.ts';
import { useMachineStore } from '../machine/store.ts';
import ProgramPanel from '../program/ProgramPanel.vue';
import SpeedPanel from '../timing/SpeedPanel.vue';
import ToolpathPanel from '../toolpath/ToolpathPanel.vue';

const ProgramEditor = defineAsyncComponent(() => import('../editor/ProgramEditor.vue'));

const drawing = useDrawingStore();
const editor = useEditorStore();
const jobs = useJobsStore();
const machine = useMachineStore();

/** Counts the texts edited, so that each gets an editor of its own. */
const serial = ref(0);
watch(
  () => editor.original,
  () => serial.value++,
);
</script>

<template>
  <ProgramEditor v-if="editor.original && !machine.inJob" :key="`text ${serial}`" :original="editor.original" />
  <DrawingForm v-else-if="drawing.open" :key="drawing.serial" :drawing="drawing.open" />
  <div v-else class="run">
    <ProgramPanel class="program-area" />
    <InterruptedJob v-if="jobs.interrupted" :key="jobs.interrupted.id" class="interruption" :run="jobs.interrupted" />
    <ToolpathPanel v-else />
    <SpeedPanel v-if="!jobs.interrupted" />
  </div>
</template>

<style scoped>
.run {
  display: grid;
  grid-template: minmax(0, 1fr) max(9.75rem, 24%) / 20.5rem minmax(0, 1fr);
  gap: var(--gap);
}

.program-area,
.interruption {
  grid-row: span 2;
}
</style>
