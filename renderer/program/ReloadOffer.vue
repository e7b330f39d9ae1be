<script setup lang="ts">
import { FileClock } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import { useSourceStore } from './source-store.ts';
import { useProgramStore } from './store.ts';

const program = useProgramStore();
const source = useSourceStore();
</script>

<template>
  <div v-if="source.offer" class="offer" role="group" aria-label="Changed file" data-tone="caution">
    <p aria-live="polite">
      <FileClock class="toned" />
      The file has changed on disk.{{ source.offer === 'reopen' ? ' Open it again to get the new text.' : '' }}
    </p>
    <ActionButton v-if="source.offer === 'reload'" class="primary" :refusal="program.refusal" @press="source.reload"
      >Reload</ActionButton
    >
    <ActionButton @press="source.decline">Keep this text</ActionButton>
  </div>
</template>

<style scoped>
.offer {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  gap: 0.375rem;
  margin: 0 var(--gap) var(--gap);
  padding: var(--gap);
  border: 1px solid var(--tone);
  border-radius: var(--radius);
}

p {
  display: flex;
  gap: var(--gap);
  width: 100%;
}

.button {
  flex: 1;
}
</style>
