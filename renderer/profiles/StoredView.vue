<script setup lang="ts">
import { Copy, Download, Pencil, Plus, Trash2, Upload } from '@lucide/vue';
import { computed } from 'vue';
import { useMessageStore } from '../app/message-store.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { downloadText } from '../common/download.ts';
import { useConnectionStore } from '../connection/store.ts';
import { describeConnection } from './connection/kinds.ts';
import { sizeOf } from './describe.ts';
import { useDraftStore } from './draft-store.ts';
import ListChoice from './ListChoice.vue';
import ProfileSummary from './ProfileSummary.vue';
import SplitPanel from './SplitPanel.vue';
import { useProfilesStore, type ListedProfile } from './store.ts';

const connection = useConnectionStore();
const messages = useMessageStore();
const profiles = useProfilesStore();
const drafts = useDraftStore();
const named = (wanted?: string): ListedProfile | undefined => profiles.stored.find(({ name }) => name === wanted);
const chosen = computed(() => named(profiles.chosenName) ?? named(profiles.inUse));
const isInUse = computed(() => chosen.value?.name === profiles.inUse);
const refusalToUse = computed(() => {
  if (isInUse.value) return 'This machine is in use already.';
  return typeof chosen.value?.profile === 'string' ? 'Correct it first.' : profiles.refusalToChange;
});
const effectOfUse = computed(() => {
  const profile = chosen.value?.profile;
  const drive =
    typeof profile === 'object' && profile.connection
      ? `This is a real machine: ${describeConnection(profile)}.`
      : 'It runs on the simulator.';
  const isBus = typeof profile === 'object' && profile.connection?.type === 'ethercat';
  return `${drive}${isBus ? ' Connecting enables its drives.' : ''} Its limits, work offsets and tools take over. The machine must then be homed.`;
});

function exportProfile({ name, json }: ListedProfile): void {
  downloadText(`${name}.json`, json, 'application/json');
  messages.show('note', 'The file holds no work offsets, nor tools set on the Tools page. Export those tools there.');
}

function detailOf(profile: ListedProfile['profile']): string {
  if (typeof profile === 'string') return 'Faulty';
  return `${profile.connection ? 'Real, ' : ''}${sizeOf(profile, profiles.lengthUnit)}`;
}
</script>

<template>
  <SplitPanel label="Profiles" list-label="Stored profiles">
    <template #list>
      <ListChoice
        v-for="{ name, profile } in profiles.stored"
        :key="name"
        :name="name"
        :detail="detailOf(profile)"
        :is-chosen="name === chosen?.name"
        :is-in-use="name === profiles.inUse"
        @press="profiles.chosenName = name"
      />
      <p v-if="profiles.stored.length === 1" class="caption first">
        Describe your own machine: start from a preset, or import its settings from GRBL, LinuxCNC or Klipper.
      </p>
    </template>
    <template #listActions>
      <ActionButton @press="profiles.view = 'presets'"><Plus />New</ActionButton>
      <ActionButton @press="profiles.view = 'import'"><Upload />Import</ActionButton>
    </template>
    <ProfileSummary
      v-if="chosen"
      :name="chosen.name"
      :note="`${isInUse ? 'In use' : 'Not in use'}. Each profile keeps its own work offsets and tools.`"
      :profile="chosen.profile"
    />
    <template v-if="chosen" #actions>
      <ConfirmButton
        class="use"
        :class="{ primary: refusalToUse === undefined }"
        label="Use"
        side="top"
        :subject="chosen.name"
        :effect="effectOfUse"
        action="Change machine"
        :refusal="refusalToUse"
        @confirm="connection.send({ type: 'selectProfile', name: chosen.name })"
      />
      <ActionButton @press="drafts.edit(chosen.name, chosen.json)"><Pencil />Edit</ActionButton>
      <ActionButton @press="drafts.create(chosen.name, chosen.json)"><Copy />Duplicate</ActionButton>
      <ActionButton @press="exportProfile(chosen)"><Download />Export</ActionButton>
      <ConfirmButton
        class="delete"
        label="Delete"
        side="top"
        :subject="chosen.name"
        effect="The profile goes for good, with its work offsets, tools and height map. Its runs stay."
        action="Delete profile"
        :refusal="isInUse ? 'This machine is in use. Change to another first.' : connection.refusal"
        @confirm="connection.send({ type: 'deleteProfile', name: chosen.name })"
      >
        <Trash2 />Delete
      </ConfirmButton>
    </template>
  </SplitPanel>
</template>

<style scoped>
.first {
  padding: 0.5rem 0.625rem;
}

:deep(.use) {
  width: 6rem;
}

:deep(.delete) {
  margin-left: auto;
}
</style>
