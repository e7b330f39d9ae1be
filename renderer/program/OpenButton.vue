<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { useTemplateRef } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useProgramStore } from './store.ts';

defineOptions({ inheritAttrs: false });
const program = useProgramStore();
const input = useTemplateRef('input');

function onChosen(): void {
  const file = input.value?.files?.[0];
  if (!input.value || !file) return;
  void program.openFile(file);
  // Otherwise choosing the same file again, after correcting it, would do nothing.
  input.value.value = '';
}
</script>

<template>
  <ActionButton v-bind="$attrs" :refusal="program.refusal" @press="input?.click()"><FolderOpen /><slot /></ActionButton>
  <input ref="input" type="file" hidden @change="onChosen" />
</template>
