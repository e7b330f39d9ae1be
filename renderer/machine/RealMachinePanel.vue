<script setup lang="ts">
// In the simulator's place in the top bar, so that one of the two is on every page.
import { TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import { usePageStore } from '../app/page-store.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatCount } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useProfilesStore } from '../profiles/store.ts';
import { linkBadgeOf } from './link-words.ts';
import { useMachineStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const pages = usePageStore();
const profiles = useProfilesStore();

const link = computed(() => machine.status?.link);
const badge = computed(() => link.value && linkBadgeOf(link.value, connection.live));

function showConnection(): void {
  pages.current = 'Machine';
  profiles.tab = 'Connection';
}
</script>

<template>
  <section v-if="link && badge" class="panel real" aria-label="Real machine" :data-tone="badge.tone">
    <component :is="badge.icon" class="toned" />
    <div class="words">
      <h2>REAL MACHINE</h2>
      <p class="caption one-line">{{ profiles.inUse }}</p>
      <p class="caption one-line">
        <b class="toned">{{ badge.label }}</b>
        <template v-if="link.state === 'connected' && !machine.status?.abilities.limitsJerk">, no jerk limit</template>
      </p>
    </div>
    <ActionButton @press="showConnection">
      Details
      <span v-if="link.remarks.length > 0" class="remarks toned" data-tone="caution">
        <TriangleAlert />{{ formatCount(link.remarks.length, 'note') }}
      </span>
    </ActionButton>
  </section>
</template>

<style scoped src="./drive-panel.css"></style>
<style scoped>
.real {
  border: 2px solid var(--text);
}

.words {
  min-width: 0;
  line-height: 1.15;
}

.button {
  flex-direction: column;
  gap: 0;
  width: 5.5rem;
  padding: 0;
  font-size: 0.8125rem;
}

.remarks {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.remarks .lucide {
  width: 0.875rem;
  height: 0.875rem;
}
</style>
