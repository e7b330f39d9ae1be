<script setup lang="ts">
import { Download, Pencil } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import { useMachineStore } from '../../machine/store.ts';
import { useDraftStore } from '../draft-store.ts';
import { CONNECTION } from '../form/connection-section.ts';
import ListChoice from '../ListChoice.vue';
import SplitPanel from '../SplitPanel.vue';
import { useProfilesStore } from '../store.ts';
import { useBoardStore } from './board-store.ts';
import { DRIVES } from './drives.ts';
import { CONNECTION_NAMES, connectionKindOf, nameOnDrive, type ConnectionKind } from './kinds.ts';

const machine = useMachineStore();
const profiles = useProfilesStore();
const drafts = useDraftStore();
const board = useBoardStore();

const kindInUse = computed(() => connectionKindOf(machine.profile ?? {}));
const chosen = ref<ConnectionKind>(kindInUse.value);
watch(kindInUse, (kind) => (chosen.value = kind));
const isInUse = computed(() => chosen.value === kindInUse.value);
const caption = computed(() => {
  if (!isInUse.value) return 'Not in use.';
  return `${chosen.value === 'simulator' ? 'No real machine moves.' : 'A real machine moves.'} In use by ${profiles.inUse}.`;
});
const refusalToEdit = computed(() =>
  drafts.draft && !drafts.isUnchanged ? 'A profile is open on the Profiles tab. Save or discard it first.' : undefined,
);

/** Another drive gets a profile of its own, so that no simulated offset or tool length comes to a real machine. */
function openForm(): void {
  const stored = profiles.stored.find(({ name }) => name === profiles.inUse);
  if (!stored) return;
  if (isInUse.value) drafts.edit(stored.name, stored.json);
  else {
    drafts.create(nameOnDrive(stored.name, chosen.value), stored.json);
    drafts.set('connection.type', chosen.value);
  }
  drafts.shownSection = CONNECTION;
  profiles.tab = 'Profiles';
}

function takeFigures(): void {
  openForm();
  board.takeFigures();
}
</script>

<template>
  <SplitPanel label="Connection" list-label="Drives">
    <template #list>
      <ListChoice
        v-for="({ detail }, kind) in DRIVES"
        :key="kind"
        :name="CONNECTION_NAMES[kind]"
        :detail="detail"
        :is-chosen="kind === chosen"
        :is-in-use="kind === kindInUse"
        @press="chosen = kind"
      />
      <p class="caption each">Each profile has its own drive. Change between them on the Profiles tab.</p>
    </template>
    <div class="drive" role="group" :aria-label="CONNECTION_NAMES[chosen]" tabindex="0">
      <div class="title">
        <h2 class="heading">{{ CONNECTION_NAMES[chosen] }}</h2>
        <p class="caption one-line">{{ caption }}</p>
      </div>
      <component :is="DRIVES[chosen].panel" :is-in-use="isInUse" />
    </div>
    <template v-if="!isInUse" #actions>
      <ActionButton class="primary" :refusal="refusalToEdit" @press="openForm">{{ DRIVES[chosen].offer }}</ActionButton>
      <p class="caption">It opens a new profile with the figures of {{ profiles.inUse }}.</p>
    </template>
    <template v-else-if="machine.status?.link" #actions>
      <ActionButton :refusal="refusalToEdit" @press="openForm"><Pencil />Edit the connection</ActionButton>
      <ActionButton v-if="machine.status.link.listing" :refusal="refusalToEdit" @press="takeFigures">
        <Download />Take the board's figures
      </ActionButton>
    </template>
  </SplitPanel>
</template>

<style scoped>
.each {
  padding: 0.5rem 0.625rem;
}

.drive {
  display: grid;
  grid-auto-rows: max-content;
  gap: 0.625rem;
  padding: 0.75rem 1rem;
  overflow: hidden auto;
}

.title {
  display: flex;
  align-items: baseline;
  gap: 0.75rem;
  min-width: 0;
}

h2 {
  flex: none;
  font-size: 1.25rem;
}
</style>
