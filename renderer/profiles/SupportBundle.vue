<script setup lang="ts">
import { Download } from '@lucide/vue';
import { ref } from 'vue';
import { useMessageStore } from '../app/message-store.ts';
import ActionButton from '../common/ActionButton.vue';
import { download } from '../common/download.ts';
import { useConnectionStore } from '../connection/store.ts';

const connection = useConnectionStore();
const messages = useMessageStore();
const isPacking = ref(false);

async function save(): Promise<void> {
  isPacking.value = true;
  const bundle = await connection.ask({ type: 'makeSupportBundle' });
  isPacking.value = false;
  if (!bundle) return;
  const bytes = Uint8Array.from(atob(bundle.base64), (character) => character.charCodeAt(0));
  download(bundle.name, new Blob([bytes], { type: 'application/zip' }));
  messages.show('note', `The bundle is ${bundle.name}. Nothing has been sent anywhere.`);
}
</script>

<template>
  <div class="support">
    <ActionButton :refusal="isPacking ? 'The bundle is being made.' : connection.offline" @press="save">
      <Download />Save support bundle
    </ActionButton>
    <p class="caption">
      A zip file for whoever helps you: the versions, this machine's profile, state, offsets and tools, the latest runs,
      and the logs, with file names and MDI lines. It holds no program, no macro and not the token that gives access.
    </p>
  </div>
</template>

<style scoped>
.support {
  display: flex;
  align-items: center;
  gap: 0.75rem;
  padding: var(--gap);
  border-top: 1px solid var(--edge);
}

.button {
  flex: none;
}
</style>
