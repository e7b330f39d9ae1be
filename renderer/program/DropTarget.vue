<script setup lang="ts">
import { ref } from 'vue';
import { useMessageStore } from '../app/message-store.ts';
import { useWindowEvent } from '../common/listen.ts';
import { offerMacroFiles } from '../set-up/macro-files.ts';
import { useToolsStore } from '../tools/store.ts';
import { droppedHandle } from './file-handles.ts';
import { useSourceStore } from './source-store.ts';
import { useProgramStore } from './store.ts';

const TOOL_FILE = /\.(tbl|[ct]sv)$/i;
const MACROS_FILE = /macros.*\.json$/i;

const program = useProgramStore();
const source = useSourceStore();
const messages = useMessageStore();
/** The browser reports entering a child before leaving its parent, so the two are counted. */
const depth = ref(0);

useWindowEvent('dragenter', (event) => event.dataTransfer?.types.includes('Files') && depth.value++);
useWindowEvent('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
// Left to itself, the browser would replace the screen with whatever is dropped.
useWindowEvent('dragover', (event) => event.preventDefault());
useWindowEvent('drop', (event) => {
  event.preventDefault();
  depth.value = 0;
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length > 1) messages.show('refusal', 'Drop one program at a time.');
  else if (files.length === 1 && TOOL_FILE.test(files[0].name)) void useToolsStore().read(files[0]);
  else if (files.length === 1 && MACROS_FILE.test(files[0].name)) void offerMacroFiles(files);
  else if (files.length === 1 && /\.json$/i.test(files[0].name))
    messages.show(
      'refusal',
      'That is no program. Import a profile on the Machine page, and macros on the Set-up page.',
    );
  else if (event.dataTransfer && files.length === 1)
    void droppedHandle(event.dataTransfer).then((handle) => source.open(files[0], handle));
});
</script>

<template>
  <div v-if="depth > 0" class="panel drop">{{ program.refusal ?? 'Drop the program or drawing to open it' }}</div>
</template>

<style scoped>
.drop {
  z-index: 5;
  display: grid;
  place-items: center;
  padding: 2rem;
  border: 2px dashed var(--text);
  font-size: 1.5rem;
  opacity: 0.92;
  pointer-events: none;
}
</style>
