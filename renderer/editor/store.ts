import type { EditorState } from '@codemirror/state';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { messageOf } from '../../core/control/errors.ts';
import { useMessageStore } from '../app/message-store.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { forgetDraft, hasDraft, keepDraft, readDraft, type Original } from './draft-storage.ts';

const NEW_PROGRAM: Original = { name: 'new.ngc', text: new Uint8Array(), dialect: undefined };

/** The text that is being edited. It lives here, and not in the editor, so that it outlasts a change of page. */
export const useEditorStore = defineStore('editor', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const messages = useMessageStore();

  const original = shallowRef<Original>();
  const name = ref('');
  /** From the original, as JSON; undefined while the text is the same. */
  const changes = shallowRef<unknown>();
  /** With its cursor and its undo history, while the editor is not on the screen. */
  const parked = shallowRef<EditorState>();
  const isRestoring = ref(hasDraft());
  const isUnsaved = computed(() => changes.value !== undefined || isRestoring.value);

  /** The editor hides the open program, so that does not start from behind it. */
  const startRefusal = computed(() => {
    if (isUnsaved.value) return 'There are unsaved edits. Save or discard them on the Run page first.';
    return original.value && 'Close the editor on the Run page first.';
  });

  function begin(from: Original | undefined): void {
    original.value = from;
    name.value = from?.name ?? '';
    changes.value = parked.value = undefined;
  }

  function editOpenProgram(): void {
    const { program } = connection.latest;
    if (program) begin({ name: program.name, text: program.text, dialect: machine.status?.dialect });
  }

  async function restore(): Promise<void> {
    try {
      const draft = await readDraft();
      begin(draft.original);
      name.value = draft.edits.name;
      changes.value = draft.edits.changes;
    } catch (error) {
      messages.reportProblem(
        `Unsaved edits were lost: ${messageOf(error)}. The open program is as it was before them.`,
      );
      await forgetDraft();
    } finally {
      isRestoring.value = false;
    }
  }

  watch([changes, name], () => {
    const edits = { name: name.value, changes: changes.value };
    const written =
      changes.value === undefined ? forgetDraft() : keepDraft(edits, hasDraft() ? undefined : original.value);
    written.catch((error) =>
      messages.reportProblem(`The edits would not outlast a reload (${messageOf(error)}). Save them soon.`),
    );
  });
  watch(
    [() => connection.latest.program?.id, () => connection.latest.drawing?.name, () => machine.inJob],
    () => isUnsaved.value || begin(undefined),
  );
  if (isRestoring.value) void restore();

  return {
    original,
    name,
    changes,
    parked,
    isUnsaved,
    startRefusal,
    editOpenProgram,
    editNew: () => begin({ ...NEW_PROGRAM }),
    close: () => begin(undefined),
  };
});
