<script setup lang="ts">
import { CircleX, TriangleAlert } from '@lucide/vue';
import { computed, ref } from 'vue';
import { planMacroImport, type MacroUpdate, type OnClash } from '../../core/macros/import.ts';
import type { MacroFile } from '../../core/macros/macro-file.ts';
import { useMessageStore } from '../app/message-store.ts';
import ActionButton from '../common/ActionButton.vue';
import ChoiceField from '../common/ChoiceField.vue';
import { formatCount } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { beginningOf } from './macro-words.ts';

const CHOICES: Record<OnClash, string> = { keepBoth: 'Keep both', replace: 'Replace the stored one' };

const props = defineProps<{ files: readonly MacroFile[] }>();
const emit = defineEmits<{ close: [] }>();
const connection = useConnectionStore();
const messages = useMessageStore();

const onClash = ref<OnClash>('keepBoth');
const isImporting = ref(false);
const plan = computed(() => planMacroImport(props.files, connection.latest.macros, onClash.value));
const summary = computed(() => {
  const { updates, unchanged, faults } = plan.value;
  if (faults.length > 0) return 'Nothing can be imported until this is corrected.';
  const replaced = updates.filter(({ id }) => id !== undefined).length;
  return `${updates.length - replaced} new, ${replaced} replaced, ${unchanged} here already. Nothing is run.`;
});
const refusal = computed(() => {
  if (isImporting.value) return 'They are being imported.';
  if (plan.value.faults.length > 0) return summary.value;
  return plan.value.updates.length === 0 ? 'All of these are here already.' : connection.refusal;
});

function fateOf({ id, renamedFrom }: MacroUpdate): string {
  if (id !== undefined) return 'Replaces yours';
  return renamedFrom === undefined ? 'New' : 'New, renamed';
}

/** After a refusal this stays open, and lists those that are still to come. */
async function accept(): Promise<void> {
  const { updates } = plan.value;
  isImporting.value = true;
  try {
    for (const { id, name, text } of updates)
      if (!(await connection.send({ type: 'saveMacro', id, name, text }))) return;
  } finally {
    isImporting.value = false;
  }
  messages.show('note', `Imported ${formatCount(updates.length, 'macro')}.`);
  emit('close');
}
</script>

<template>
  <div class="import" role="group" aria-label="Import macros">
    <p>{{ summary }}</p>
    <ul tabindex="0" data-takes-keys>
      <li v-for="(fault, index) in plan.faults" :key="`fault ${index}`" data-tone="danger">
        <CircleX class="toned" />{{ fault }}.
      </li>
      <li v-for="(warning, index) in plan.warnings" :key="`warning ${index}`" data-tone="caution">
        <TriangleAlert class="toned" />{{ warning }}.
      </li>
      <li v-for="update in plan.updates" :key="update.name">
        <div class="words">
          <b class="one-line">{{ update.name }}</b>
          <span class="caption one-line">{{ beginningOf(update.text).join(' · ') }}</span>
        </div>
        <span class="fate" :class="{ toned: update.id !== undefined }" data-tone="caution">{{ fateOf(update) }}</span>
      </li>
    </ul>
    <ChoiceField
      v-if="plan.hasClash"
      v-model="onClash"
      label="Where a name is taken by another text"
      :names="CHOICES"
    />
    <div class="actions">
      <ActionButton @press="emit('close')">Cancel</ActionButton>
      <ActionButton :class="{ primary: !refusal }" :refusal="refusal" @press="accept">
        Import {{ formatCount(plan.updates.length, 'macro') }}
      </ActionButton>
    </div>
  </div>
</template>

<style scoped src="./macro-list.css"></style>
<style scoped>
.import {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
  min-height: 0;
}

ul {
  flex: 1;
}

li {
  align-items: center;
  gap: var(--gap);
  padding-right: 0.75rem;
  overflow-wrap: anywhere;
}

.fate {
  flex: none;
}
</style>
