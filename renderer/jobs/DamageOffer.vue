<script setup lang="ts">
import { DatabaseBackup, TriangleAlert } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { StoreDamage } from '../../core/service/protocol/messages.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { formatDate } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';

defineProps<{ damage: StoreDamage }>();
const connection = useConnectionStore();
const isRestoring = ref(false);
const refusal = computed(() => connection.refusal ?? (isRestoring.value ? 'The backup is being restored.' : undefined));

async function restore(): Promise<void> {
  isRestoring.value = true;
  await connection.send({ type: 'restoreBackup' });
  isRestoring.value = false;
}
</script>

<template>
  <section class="panel notice" aria-label="Damaged store" data-tone="danger">
    <h2 class="heading"><TriangleAlert class="toned" />Fairpath's stored data is damaged</h2>
    <div class="body" tabindex="0">
      <p>The store of machine profiles, work offsets, tools, programs and runs cannot be used: {{ damage.cause }}.</p>
      <p v-if="damage.backupMadeAt">
        The newest sound backup is from <b>{{ formatDate(damage.backupMadeAt) }}</b>. Whatever was changed after that is
        not in it, so <b>check the work offsets and the tools before you cut.</b>
      </p>
      <p v-else><b>There is no sound backup.</b> The machine, its offsets and its tools must be set up again.</p>
      <p v-if="damage.keptIn">
        Nothing was overwritten. The damaged files are kept in <span class="path">{{ damage.keptIn }}</span>
      </p>
    </div>
    <div class="buttons">
      <ConfirmButton
        label="Start with an empty store"
        :effect="`Every work offset is zero, and no tool has a measured length.${damage.backupMadeAt ? ' The backup is not offered again, and new ones will replace it.' : ''}`"
        action="Start empty"
        side="top"
        :refusal="refusal"
        @confirm="connection.send({ type: 'keepEmptyStore' })"
      />
      <ActionButton v-if="damage.backupMadeAt" class="primary" :refusal="refusal" @press="restore">
        <DatabaseBackup />{{ isRestoring ? 'Restoring…' : 'Restore the backup' }}
      </ActionButton>
    </div>
  </section>
</template>

<style scoped src="./notice-panel.css"></style>
<style scoped>
.notice {
  place-self: center;
  max-width: 42rem;
  max-height: 100%;
}

.path {
  font-family: var(--mono);
  font-size: 0.875rem;
}
</style>
