<script setup lang="ts">
import { Cable, ScrollText, SlidersHorizontal } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import ConnectionView from './connection/ConnectionView.vue';
import { useDraftStore } from './draft-store.ts';
import ProfileForm from './form/ProfileForm.vue';
import ImportView from './ImportView.vue';
import LogView from './LogView.vue';
import PresetsView from './PresetsView.vue';
import { useProfilesStore } from './store.ts';
import StoredView from './StoredView.vue';

const TABS = { Profiles: SlidersHorizontal, Connection: Cable, Log: ScrollText };
const VIEWS = { stored: StoredView, presets: PresetsView, import: ImportView };

const profiles = useProfilesStore();
const drafts = useDraftStore();
</script>

<template>
  <div class="machine-page">
    <div class="tabs" role="group" aria-label="Machine page">
      <ActionButton
        v-for="(icon, tab) in TABS"
        :key="tab"
        :aria-pressed="tab === profiles.tab"
        @press="profiles.tab = tab"
      >
        <component :is="icon" />{{ tab }}
      </ActionButton>
      <p class="one-line in-use">
        <span class="caption">In use</span> <span class="heading" data-testid="in-use">{{ profiles.inUse }}</span>
      </p>
    </div>
    <ConnectionView v-if="profiles.tab === 'Connection'" />
    <LogView v-else-if="profiles.tab === 'Log'" />
    <ProfileForm v-else-if="drafts.draft" :draft="drafts.draft" />
    <component :is="VIEWS[profiles.view]" v-else />
  </div>
</template>

<style scoped>
.machine-page {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
}

.tabs {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.tabs .button {
  flex: none;
  width: 9rem;
}

.in-use {
  margin-left: auto;
  padding: 0 0.5rem 0 1rem;
}
</style>
