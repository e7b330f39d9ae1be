<script setup lang="ts">
import { shallowRef } from 'vue';
import { PRESET_NOTES, PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import ActionButton from '../common/ActionButton.vue';
import { sizeOf } from './describe.ts';
import { useDraftStore } from './draft-store.ts';
import ListChoice from './ListChoice.vue';
import ProfileSummary from './ProfileSummary.vue';
import SplitPanel from './SplitPanel.vue';
import { useProfilesStore } from './store.ts';

const profiles = useProfilesStore();
const drafts = useDraftStore();
const presets = [...PRESETS].map(([name, json]) => ({ name, json, profile: readProfile(json) }));
const chosen = shallowRef(presets[0]);
</script>

<template>
  <SplitPanel label="New profile" list-label="Presets">
    <template #list>
      <ListChoice
        v-for="preset in presets"
        :key="preset.name"
        :name="preset.name"
        :detail="sizeOf(preset.profile, profiles.lengthUnit)"
        :is-chosen="preset === chosen"
        @press="chosen = preset"
      />
    </template>
    <ProfileSummary :name="chosen.name" :note="PRESET_NOTES.get(chosen.name) ?? ''" :profile="chosen.profile" />
    <template #actions>
      <p class="caption words">Choose the nearest machine, then enter your own figures.</p>
      <ActionButton @press="profiles.view = 'stored'">Cancel</ActionButton>
      <ActionButton class="primary" @press="drafts.create(`my-${chosen.name.replace('simulated-', '')}`, chosen.json)">
        Start from this
      </ActionButton>
    </template>
  </SplitPanel>
</template>

<style scoped>
.words {
  flex: 1;
  padding-left: 0.5rem;
}
</style>
