<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { MAX_MACRO_NAME, MAX_MANUAL_CHARACTERS } from '../../core/control/command-limits.ts';
import type { Command } from '../../core/service/protocol/messages.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import CodeEditor from '../editor/CodeEditor.vue';
import type { MacroDraft } from './store.ts';

const draft = defineModel<MacroDraft>({ required: true });
const emit = defineEmits<{ close: [] }>();
const connection = useConnectionStore();

const stored = computed(() => connection.latest.macros.find(({ id }) => id === draft.value.id));
const isChanged = computed(
  () => draft.value.name !== (stored.value?.name ?? '') || draft.value.text !== (stored.value?.text ?? ''),
);
const saveRefusal = computed(() => {
  const { name, text } = draft.value;
  if (name.trim() === '') return 'Give the macro a name.';
  if (text.trim() === '') return 'Type its G-code first.';
  if (text.length > MAX_MANUAL_CHARACTERS) return `A macro holds ${MAX_MANUAL_CHARACTERS} characters at most.`;
  return connection.refusal;
});

/** The form stays open on a refusal, so that nothing typed is lost. */
async function finish(command: Command): Promise<void> {
  if (await connection.send(command)) emit('close');
}
</script>

<template>
  <div class="form">
    <label>
      <span class="caption">Name</span>
      <input v-model="draft.name" class="field" :maxlength="MAX_MACRO_NAME" autocomplete="off" />
    </label>
    <p class="caption">G-code. It starts from G21 G90, in mm, whatever the screen shows.</p>
    <CodeEditor v-model="draft.text" label="G-code of the macro" />
    <div class="actions">
      <ConfirmButton
        v-if="stored"
        label="Delete macro"
        :effect="`${stored.name} is deleted for good.`"
        action="Delete"
        side="top"
        :refusal="connection.refusal"
        @confirm="finish({ type: 'deleteMacro', id: stored.id })"
      >
        <Trash2 />Delete
      </ConfirmButton>
      <span class="gap" />
      <ConfirmButton
        v-if="isChanged"
        label="Discard changes"
        effect="What you have typed here is lost."
        action="Discard"
        side="top"
        @confirm="emit('close')"
      />
      <ActionButton v-else @press="emit('close')">Cancel</ActionButton>
      <ActionButton
        :class="{ primary: !saveRefusal }"
        :refusal="saveRefusal"
        @press="finish({ type: 'saveMacro', id: stored?.id, name: draft.name, text: draft.text })"
      >
        Save macro
      </ActionButton>
    </div>
  </div>
</template>

<style scoped>
.form {
  display: grid;
  grid-template: auto auto minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: 0.125rem;
}

p,
.actions {
  margin-top: 0.375rem;
}

.actions {
  display: flex;
  gap: 0.25rem;
}

.gap {
  flex: 1;
}
</style>
