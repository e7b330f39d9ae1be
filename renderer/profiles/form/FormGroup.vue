<script setup lang="ts">
import { computed } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import BoardTest from '../connection/BoardTest.vue';
import BusScan from '../connection/BusScan.vue';
import { useDraftStore } from '../draft-store.ts';
import FormField from './FormField.vue';
import FormTable from './FormTable.vue';
import type { Group } from './layout.ts';
import { valueAt } from './paths.ts';
import RemarkLines from './RemarkLines.vue';

const props = defineProps<{ group: Group }>();
const drafts = useDraftStore();

const path = computed(() => props.group.path ?? '');
const isPresent = computed(() => !props.group.whenAdded || valueAt(drafts.draft?.written, path.value) !== undefined);
const fields = computed(() =>
  props.group.fields.filter(({ path, isDormant }) => !isDormant || drafts.wakened.has(path)),
);
</script>

<template>
  <div class="group" role="group" :aria-label="group.title">
    <div class="head">
      <div class="words">
        <h3 class="heading">{{ group.title }}</h3>
        <p v-if="group.note" class="caption">{{ group.note }}</p>
        <RemarkLines v-if="!fields.some((field) => field.path === path)" :remarks="drafts.remarksAt(path)" />
      </div>
      <template v-if="group.whenAdded">
        <ActionButton
          v-for="choice in [true, false]"
          :key="String(choice)"
          :aria-pressed="choice === isPresent"
          @press="drafts.setPart(path, choice, group.whenAdded)"
        >
          {{ choice ? 'On' : 'Off' }}
        </ActionButton>
      </template>
      <ActionButton v-if="group.addition" single-tap @press="drafts.set(group.addition.path, group.addition.value)">
        {{ group.addition.action }}
      </ActionButton>
      <ActionButton v-if="group.entry" single-tap @press="drafts.set(path, group.entry.value)">{{
        group.entry.action
      }}</ActionButton>
    </div>
    <div v-if="isPresent && fields.length > 0" class="fields" :class="{ threes: group.inThrees }">
      <FormField v-for="field in fields" :key="field.path" :field="field" />
    </div>
    <FormTable v-if="isPresent && group.table" :table="group.table" />
    <BoardTest v-if="group.tool === 'test'" />
    <BusScan v-if="group.tool === 'scan'" />
  </div>
</template>

<style scoped>
.group {
  display: grid;
  gap: 0.375rem;
  margin-top: 0.75rem;
  padding-top: 0.625rem;
  border-top: 1px solid var(--edge);
}

.head {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.words {
  flex: 1;
  padding-right: 0.75rem;
}

h3 {
  font-size: 1rem;
}

.head .button {
  flex: none;
  min-width: 4.75rem;
}

.fields {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 0.5rem 0.75rem;
}

.threes {
  grid-template-columns: repeat(3, minmax(0, 1fr));
}
</style>
