<script setup lang="ts">
import { redo, redoDepth, undo, undoDepth } from '@codemirror/commands';
import { gotoLine, openSearchPanel } from '@codemirror/search';
import type { Command, EditorView } from '@codemirror/view';
import { Download, FilePlus, Redo2, Save, Search, Undo2 } from '@lucide/vue';
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { drawingFormatOf } from '../../core/drawing/format.ts';
import { isRefused } from '../../core/gcode/program.ts';
import { useMessageStore } from '../app/message-store.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { downloadText } from '../common/download.ts';
import { useSize } from '../common/listen.ts';
import { useConnectionStore } from '../connection/store.ts';
import FindingList from '../program/FindingList.vue';
import { useProgramStore } from '../program/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { documentOf, fileOf } from './document.ts';
import type { Original } from './draft-storage.ts';
import { mountEditor } from './editor-view.ts';
import { markFindings, programStateOf, showLine } from './program-state.ts';
import { useEditorStore } from './store.ts';
import { useCheck } from './use-check.ts';

const { original } = defineProps<{ original: Original }>();
const connection = useConnectionStore();
const editor = useEditorStore();
const messages = useMessageStore();
const place = usePlaceStore();
const program = useProgramStore();
const { findings, isCurrent } = useCheck(original);

const host = useTemplateRef('host');
const view = shallowRef<EditorView>();
const depths = ref({ undo: 0, redo: 0 });
const isSaving = ref(false);

onMounted(async () => {
  const { parked } = editor;
  const state =
    parked ?? programStateOf(await documentOf(original.text), editor.changes, (changes) => (editor.changes = changes));
  if (!host.value) return;
  view.value = mountEditor(host.value, state);
  showLine(view.value, parked ? state.doc.lineAt(state.selection.main.head).number : (place.line ?? 1));
});
onUnmounted(() => {
  if (editor.original === original) editor.parked = view.value?.state;
  view.value?.destroy();
});

// The list of findings grows into the text's room.
watch(useSize(host), () => view.value?.hasFocus && view.value.dispatch({ scrollIntoView: true }));
watch([view, findings], () => view.value && markFindings(view.value, findings.value));
watch([view, () => editor.changes], () => {
  if (view.value) depths.value = { undo: undoDepth(view.value.state), redo: redoDepth(view.value.state) };
});

const busy = computed(() =>
  isSaving.value ? 'The text is being saved.' : view.value ? undefined : 'The text is still loading.',
);
const name = computed(() => editor.name.trim());
const fileRefusal = computed(() => {
  if (name.value === '') return 'Give the program a name.';
  return drawingFormatOf(name.value) ? 'That name is a drawing’s. End it with .ngc, for one.' : busy.value;
});
const saveRefusal = computed(() => {
  const isSame = !editor.isUnsaved && name.value === original.name;
  return fileRefusal.value ?? (isSame ? 'Nothing has been changed.' : undefined);
});
const condition = computed(() => {
  if (busy.value) return busy.value;
  const check = isCurrent.value ? (isRefused(findings.value) ? '' : ' No faults.') : ' Checking…';
  return `${editor.isUnsaved ? 'Unsaved edits.' : 'Not changed.'}${check}`;
});

function run(command: Command): void {
  if (!view.value) return;
  // Without the focus, the next arrow key would jog.
  view.value.focus();
  command(view.value);
}

async function save(): Promise<void> {
  if (!view.value) return;
  isSaving.value = true;
  const { dialect } = original;
  const isOpened = await program.openEdited(await fileOf(view.value.state.doc, name.value));
  // In another dialect, the same words can mean other moves.
  if (isOpened && (!dialect || (await connection.send({ type: 'setDialect', dialect })))) {
    editor.close();
    messages.show(
      'note',
      'Saved as the open program. The text from before is on the Jobs page, and no file was changed.',
    );
  }
  isSaving.value = false;
}

async function saveCopy(): Promise<void> {
  view.value?.focus();
  if (view.value) downloadText(name.value, await fileOf(view.value.state.doc, name.value));
}
</script>

<template>
  <section class="panel editor" aria-label="Editor" tabindex="-1" data-takes-keys>
    <div class="bar">
      <input v-model="editor.name" class="field" aria-label="Program name" maxlength="255" autocomplete="off" />
      <p class="one-line" :class="{ toned: editor.isUnsaved }" data-tone="caution" data-testid="editing">
        {{ condition }}
      </p>
      <ActionButton :class="{ primary: !saveRefusal }" :refusal="saveRefusal" @press="save"><Save />Save</ActionButton>
      <ActionButton :refusal="fileRefusal" @press="saveCopy"><Download />Save a copy</ActionButton>
      <ConfirmButton
        v-if="editor.isUnsaved"
        label="Discard"
        effect="The edits are lost, and the open program stays as it was."
        action="Discard the edits"
        side="bottom"
        :refusal="isSaving ? busy : undefined"
        @confirm="editor.close"
      />
      <ActionButton v-else single-tap @press="editor.close">Close the editor</ActionButton>
    </div>
    <div class="bar">
      <ActionButton :refusal="busy ?? (depths.undo > 0 ? undefined : 'There is nothing to undo.')" @press="run(undo)"
        ><Undo2 />Undo edit</ActionButton
      >
      <ActionButton :refusal="busy ?? (depths.redo > 0 ? undefined : 'There is nothing to redo.')" @press="run(redo)"
        ><Redo2 />Redo edit</ActionButton
      >
      <ActionButton :refusal="busy" @press="run(openSearchPanel)"><Search />Find and replace</ActionButton>
      <ActionButton :refusal="busy" @press="run(gotoLine)">Go to line</ActionButton>
      <ActionButton
        class="apart"
        :refusal="editor.isUnsaved ? 'Save or discard these edits first.' : busy"
        @press="editor.editNew"
      >
        <FilePlus />New program
      </ActionButton>
    </div>
    <div ref="host" class="text" :inert="isSaving" />
    <FindingList class="found" :findings="findings" @show="view && showLine(view, $event)" />
  </section>
</template>

<style scoped>
.editor {
  display: flex;
  flex-direction: column;
  overflow: hidden;
  outline: none;
}

.bar {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  padding: var(--gap) var(--gap) 0;
}

.field {
  flex: none;
  width: 16rem;
  font-weight: 600;
}

p {
  flex: 1;
  padding: 0 0.5rem;
}

.apart {
  margin-left: auto;
}

.text {
  flex: 1;
  min-height: 0;
  margin-top: var(--gap);
  background: var(--well);
}

.editor .found {
  max-height: 30%;
}
</style>
