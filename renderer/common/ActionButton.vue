<script setup lang="ts">
// A button that says why it cannot be used. A natively disabled one would swallow the touch that asks.
import { useMessageStore } from '../app/message-store.ts';
import { dropFocus } from './focus.ts';

const props = defineProps<{
  /** Why the button is disabled, if it is. */
  refusal?: string;
  /** Ignores the second half of a double tap, which may land on a button whose meaning has just changed. */
  singleTap?: boolean;
}>();
const emit = defineEmits<{ press: [] }>();
const messages = useMessageStore();

function onClick(event: MouseEvent): void {
  if (props.singleTap && event.detail > 1) return;
  if (props.refusal !== undefined) return messages.show('refusal', props.refusal);
  messages.clear();
  emit('press');
}

function onEnter(event: KeyboardEvent): void {
  if (event.repeat) event.preventDefault();
}
</script>

<template>
  <!-- A press by pointer leaves no focus behind, so a stray Enter cannot repeat it. -->
  <button
    type="button"
    class="button"
    :aria-disabled="refusal !== undefined"
    :title="refusal"
    @mousedown.prevent="dropFocus"
    @keydown.enter="onEnter"
    @click="onClick"
  >
    <slot />
  </button>
</template>
