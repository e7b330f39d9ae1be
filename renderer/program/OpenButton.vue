<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { useTemplateRef } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { takeChosenFiles } from '../common/chosen-files.ts';
import { pickFile } from './file-handles.ts';
import { useSourceStore } from './source-store.ts';
import { useProgramStore } from './store.ts';

defineOptions({ inheritAttrs: false });
const program = useProgramStore();
const source = useSourceStore();
const input = useTemplateRef('input');

async function choose(): Promise<void> {
  const chosen = await pickFile();
  if (chosen === 'unavailable') input.value?.click();
  else if (chosen !== 'cancelled') await source.open(chosen.file, chosen.handle);
}

function onChosen(): void {
  const file = takeChosenFiles(input.value).at(0);
  if (file) void source.open(file);
}
</script>

<template>
  <ActionButton v-bind="$attrs" :refusal="program.refusal" @press="choose"><FolderOpen /><slot /></ActionButton>
  <input ref="input" type="file" hidden @change="onChosen" />
</template>
