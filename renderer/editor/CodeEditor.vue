<script setup lang="ts">
// A field for a few lines of G-code. It fills the height that it is given.
import type { EditorView } from '@codemirror/view';
import { onMounted, onUnmounted, useTemplateRef, watch } from 'vue';

const props = defineProps<{ label: string }>();
const text = defineModel<string>({ required: true });
const host = useTemplateRef('host');
let view: EditorView | undefined;

onMounted(async () => {
  const { EditorView, editorStateOf, mountEditor } = await import('./editor-view.ts');
  const report = EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged) text.value = state.doc.toString();
  });
  if (host.value) view = mountEditor(host.value, editorStateOf(text.value, props.label, report));
});
onUnmounted(() => view?.destroy());

watch(text, (insert) => {
  if (!view || insert === view.state.doc.toString()) return;
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
});
</script>

<template>
  <div ref="host" class="code-editor" />
</template>

<style scoped>
.code-editor {
  min-height: var(--target);
  overflow: hidden;
  border: 1px solid var(--faint);
  border-radius: var(--radius);
  background: var(--well);
}

.code-editor:focus-within {
  outline: 2px solid var(--text);
}
</style>
