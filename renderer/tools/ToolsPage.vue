<script setup lang="ts">
import { onScopeDispose, watch } from 'vue';
import { useMachineStore } from '../machine/store.ts';
import ImportPreview from './ImportPreview.vue';
import JobTools from './JobTools.vue';
import SpindleTool from './SpindleTool.vue';
import ToolForm from './ToolForm.vue';
import ToolTable from './ToolTable.vue';
import { useToolsStore } from './store.ts';

const machine = useMachineStore();
const tools = useToolsStore();

// A form that was begun for one machine's table must not be saved into another's.
function abandon(): void {
  tools.draft = tools.importing = undefined;
}
watch(() => machine.profile?.name, abandon);
onScopeDispose(abandon);
</script>

<template>
  <ImportPreview v-if="tools.importing" v-bind="tools.importing" @close="tools.importing = undefined" />
  <div v-else class="tools">
    <ToolTable class="tall" />
    <ToolForm
      v-if="tools.draft"
      :key="`${tools.draft.tool.number} ${tools.draft.isNew}`"
      class="tall"
      v-bind="tools.draft"
      @close="tools.draft = undefined"
    />
    <template v-else>
      <SpindleTool />
      <JobTools />
    </template>
  </div>
</template>

<style scoped>
.tools {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 2.2fr) minmax(17.5rem, 1fr);
  gap: var(--gap);
}

.tall {
  grid-row: span 2;
}
</style>
