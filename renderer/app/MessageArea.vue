<script setup lang="ts">
import { Ban, CircleX, Info } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import { useMessageStore } from './message-store.ts';

const messages = useMessageStore();
</script>

<template>
  <div class="messages" role="alert">
    <div v-if="messages.problem" class="popover message problem" data-tone="danger">
      <CircleX class="toned" />
      <p>{{ messages.problem }}</p>
      <ActionButton @press="messages.dismissProblem">Dismiss</ActionButton>
    </div>
    <div
      v-if="messages.message"
      class="popover message"
      :data-tone="messages.message.kind === 'refusal' ? 'caution' : 'neutral'"
    >
      <component :is="messages.message.kind === 'refusal' ? Ban : Info" class="toned" />
      <p>{{ messages.message.text }}</p>
    </div>
  </div>
</template>

<style scoped>
.messages {
  z-index: 20;
  display: grid;
  justify-items: end;
  gap: var(--gap);
  place-self: end;
  max-width: 38rem;
  padding: var(--gap);
  pointer-events: none;
}

.message {
  display: flex;
  align-items: center;
  gap: 0.75rem;
  padding: 0.875rem 1rem;
  border: 2px solid var(--tone);
  font-size: 1.0625rem;
}

p {
  overflow-wrap: anywhere;
}

.button {
  flex: none;
}

.problem {
  pointer-events: auto;
}
</style>
