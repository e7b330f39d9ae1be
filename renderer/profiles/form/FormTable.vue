<script setup lang="ts">
import { X } from '@lucide/vue';
import ActionButton from '../../common/ActionButton.vue';
import { useDraftStore } from '../draft-store.ts';
import FormField from './FormField.vue';
import type { Field, Row, Table } from './layout.ts';
import { valueAt } from './paths.ts';
import RemarkLines from './RemarkLines.vue';

defineProps<{ table: Table }>();
const drafts = useDraftStore();

/** What is not wired has only the choice of its device. */
function fieldsIn({ path, fields }: Row): readonly Field[] {
  return valueAt(drafts.draft?.written, path) === undefined ? fields.slice(0, 1) : fields;
}
</script>

<template>
  <div v-for="row in table.rows" :key="row.path" class="row" :class="table.kind" role="group" :aria-label="row.title">
    <p class="title">{{ row.title }}</p>
    <FormField v-for="field in fieldsIn(row)" :key="field.path" :field="field" is-cell />
    <ActionButton
      v-if="row.isRemovable"
      class="remove"
      single-tap
      :aria-label="`Remove ${row.title}`"
      @press="drafts.set(row.path, undefined)"
    >
      <X />
    </ActionButton>
    <div class="remarks"><RemarkLines :remarks="drafts.remarksAt(row.path)" /></div>
  </div>
</template>

<style scoped>
.row {
  display: grid;
  align-items: start;
  gap: 0 0.75rem;
}

.signals {
  grid-template-columns: minmax(0, 1fr) minmax(0, 1.7fr) minmax(0, 1fr) minmax(0, 1fr);
}

.startup {
  grid-template-columns: 3.5rem minmax(0, 1fr) minmax(0, 0.8fr) 9.25rem minmax(0, 1.3fr) var(--target);
}

/* Level with the fields, under their labels. */
.title,
.remove {
  margin-top: calc(0.8125rem * 1.25);
}

.title {
  line-height: var(--target);
  white-space: nowrap;
}

.remove {
  justify-self: start;
  padding: 0;
}

.remarks {
  grid-column: 2 / -1;
}
</style>
