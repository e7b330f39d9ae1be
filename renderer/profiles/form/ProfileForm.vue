<script setup lang="ts">
import { Cable, CircleX, TriangleAlert } from '@lucide/vue';
import { computed, nextTick, useTemplateRef } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import ConfirmButton from '../../common/ConfirmButton.vue';
import { formatCount } from '../../common/format.ts';
import { describeConnection } from '../connection/kinds.ts';
import { IMPORT_NOTES, useDraftStore } from '../draft-store.ts';
import SplitPanel from '../SplitPanel.vue';
import { CONNECTION } from './connection-section.ts';
import { writtenOf, type Draft } from './draft.ts';
import FormGroup from './FormGroup.vue';
import ImportNotes from './ImportNotes.vue';
import RemarkLines from './RemarkLines.vue';
import type { Remark } from './remarks.ts';

const props = defineProps<{ draft: Draft }>();
const drafts = useDraftStore();
const sheet = useTemplateRef('sheet');

const titles = computed(() => [
  ...(props.draft.imported ? [IMPORT_NOTES] : []),
  ...drafts.sections.map(({ title }) => title),
]);
const section = computed(() => drafts.sections.find(({ title }) => title === drafts.shownSection));
const worstIn = (title: string): Remark['kind'] | undefined =>
  drafts.remarks.find(({ section }) => section === title)?.kind;
const warning = computed(() => {
  if (drafts.isOvertaken) return 'The stored profile was changed after you began. Saving replaces those changes.';
  if (!drafts.isInUse) return undefined;
  const isNewlyReal = props.draft.written.connection && !writtenOf(props.draft.original?.json ?? '{}').connection;
  return isNewlyReal
    ? 'Saving connects a real machine. Set its offsets and tool lengths anew.'
    : 'This machine is in use. After saving, it must be homed again.';
});

function connectGrbl(): void {
  drafts.set('connection.type', 'grbl');
  drafts.shownSection = CONNECTION;
}

async function showProblem(): Promise<void> {
  drafts.shownSection = drafts.problems[0].section ?? drafts.shownSection;
  await nextTick();
  sheet.value?.querySelector('[data-tone="danger"]')?.scrollIntoView({ block: 'center' });
}
</script>

<template>
  <SplitPanel label="Profile form" list-label="Sections" is-narrow>
    <template #list>
      <ActionButton
        v-for="title in titles"
        :key="title"
        class="section"
        :aria-pressed="title === drafts.shownSection"
        :aria-description="worstIn(title) && `Has ${worstIn(title) === 'problem' ? 'a problem' : 'advice'}`"
        @press="drafts.shownSection = title"
      >
        {{ title }}
        <CircleX v-if="worstIn(title) === 'problem'" class="toned" data-tone="danger" />
        <TriangleAlert v-else-if="worstIn(title)" class="toned" data-tone="caution" />
      </ActionButton>
    </template>
    <div ref="sheet" :key="drafts.shownSection" class="sheet" tabindex="0" data-takes-keys>
      <h2 class="heading one-line">
        {{ drafts.shownSection }}
        <span class="caption">{{ draft.original ? 'Editing' : 'New profile' }} {{ draft.written.name }}</span>
      </h2>
      <RemarkLines :remarks="drafts.remarks.filter(({ path }) => path === undefined)" />
      <template v-if="section">
        <p class="caption">{{ section.intro }}</p>
        <FormGroup v-for="group in section.groups" :key="group.title" :group="group" />
      </template>
      <template v-else-if="draft.imported">
        <p class="caption">
          Read as {{ draft.imported.kind }} settings. Go through both lists, and correct the other sections where
          needed.
        </p>
        <p v-if="draft.written.connection" class="offer heading">
          It drives a real machine: {{ describeConnection(draft.written) }}
        </p>
        <div v-else-if="draft.imported.kind === 'GRBL'" class="offer">
          <p>As it stands, this profile runs on the simulator.</p>
          <ActionButton @press="connectGrbl"><Cable />Connect it to the board</ActionButton>
        </div>
        <ImportNotes :imported="draft.imported" />
      </template>
    </div>
    <template #actions>
      <ActionButton v-if="drafts.problems.length > 0" @press="showProblem">
        <CircleX class="toned" data-tone="danger" />Show {{ formatCount(drafts.problems.length, 'problem') }}
      </ActionButton>
      <p v-if="warning" class="words toned" data-tone="caution"><TriangleAlert />{{ warning }}</p>
      <p v-else class="words caption">Saving does not change the machine in use.</p>
      <ActionButton v-if="drafts.isUnchanged" @press="drafts.close">Close</ActionButton>
      <ConfirmButton
        v-else
        label="Discard"
        side="top"
        effect="What you have entered here is lost. The stored profiles stay as they are."
        action="Discard changes"
        @confirm="drafts.close"
      />
      <ActionButton
        class="save"
        :class="{ primary: !drafts.refusalToSave }"
        single-tap
        :refusal="drafts.refusalToSave"
        @press="drafts.save"
        >Save</ActionButton
      >
    </template>
  </SplitPanel>
</template>

<style scoped>
.section {
  justify-content: space-between;
  padding: 0 0.375rem 0 0.625rem;
}

.section[aria-pressed='true'] .toned {
  color: inherit;
}

.sheet {
  padding: 0.75rem 1rem 1rem;
  overflow: hidden auto;
  scrollbar-gutter: stable;
}

h2 {
  margin-bottom: 0.125rem;
  font-size: 1.25rem;
}

h2 .caption {
  margin-left: 0.5rem;
  font-weight: 400;
}

.words {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 0.5rem;
  padding-left: 0.5rem;
}

.offer {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 1rem;
  margin-top: 0.5rem;
  overflow-wrap: anywhere;
}

.save {
  width: 6rem;
}
</style>
