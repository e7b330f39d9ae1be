<script setup lang="ts">
// For a panel without a keyboard. It types into the focused field, as a keyboard would.
import { Delete } from '@lucide/vue';
import { dropFocus } from './focus.ts';
import { withOppositeSign } from './number-entry.ts';

const KEYS = ['7', '8', '9', '4', '5', '6', '1', '2', '3', '0', '.'];

const props = defineProps<{ field: HTMLInputElement }>();

/** An empty key deletes. */
function type(key: string): void {
  const { selectionStart, selectionEnd } = props.field;
  const [start, end] = [selectionStart ?? 0, selectionEnd ?? 0];
  props.field.setRangeText(key, key === '' && start === end ? Math.max(0, start - 1) : start, end, 'end');
  props.field.dispatchEvent(new Event('input'));
}

function changeSign(): void {
  props.field.setRangeText(withOppositeSign(props.field.value), 0, props.field.value.length, 'end');
  props.field.dispatchEvent(new Event('input'));
}
</script>

<template>
  <div class="popover keys" role="group" aria-label="Keypad" @mousedown.prevent>
    <button v-for="key in KEYS" :key="key" type="button" class="button" tabindex="-1" @click="type(key)">
      {{ key }}
    </button>
    <button type="button" class="button" tabindex="-1" aria-label="Delete" @click="type('')"><Delete /></button>
    <button type="button" class="button" tabindex="-1" aria-label="Change sign" @click="changeSign">±</button>
    <button type="button" class="button done" tabindex="-1" @click="dropFocus">Done</button>
  </div>
</template>

<style scoped>
.keys {
  display: grid;
  grid-template-columns: repeat(3, 3.5rem);
  gap: 0.25rem;
  font-size: 1.125rem;
}

.done {
  grid-column: span 2;
}
</style>
