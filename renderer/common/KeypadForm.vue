<script setup lang="ts">
// Asks for one number, in a popover, and says what it will mean before it is taken.
import { Delete } from '@lucide/vue';
import { computed, ref } from 'vue';
import { withOppositeSign, type Entry } from './number-entry.ts';

const DIGIT_KEYS = ['7', '8', '9', '4', '5', '6', '1', '2', '3', '0', '.'];

const props = defineProps<{
  label: string;
  action: string;
  parse: (typed: string) => Entry;
  describe: (value: number) => string;
  note?: string;
}>();
const emit = defineEmits<{ set: [value: number]; cancel: [] }>();

const typed = ref('');
const entry = computed(() => props.parse(typed.value));
const reading = computed(() => ('error' in entry.value ? entry.value.error : props.describe(entry.value.value)));

function submit(): void {
  if ('value' in entry.value) emit('set', entry.value.value);
}
</script>

<template>
  <form class="keypad" @submit.prevent="submit">
    <label class="heading" for="typed-number">{{ label }}</label>
    <div class="entry">
      <input id="typed-number" v-model="typed" inputmode="none" autocomplete="off" maxlength="16" />
      <button type="button" class="button" aria-label="Delete" @mousedown.prevent @click="typed = typed.slice(0, -1)">
        <Delete />
      </button>
    </div>
    <p :class="typed && 'error' in entry ? 'toned' : undefined" data-tone="caution">{{ reading }}</p>
    <div class="keys" @mousedown.prevent>
      <button v-for="key in DIGIT_KEYS" :key="key" type="button" class="button" @click="typed += key">{{ key }}</button>
      <button type="button" class="button" aria-label="Change sign" @click="typed = withOppositeSign(typed)">±</button>
    </div>
    <div class="actions">
      <button type="button" class="button" @click="emit('cancel')">Cancel</button>
      <button class="button primary" :aria-disabled="'error' in entry">{{ action }}</button>
    </div>
    <p v-if="note" class="caption">{{ note }}</p>
  </form>
</template>

<style scoped>
.keypad {
  display: grid;
  gap: var(--gap);
  width: 16.5rem;
}

.entry,
.keys,
.actions {
  display: grid;
  gap: 0.25rem;
}

.entry {
  grid-template-columns: minmax(0, 1fr) auto;
}

input {
  padding: 0.375rem 0.625rem;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--well);
  font-size: 1.75rem;
  text-align: right;
}

.keys {
  grid-template-columns: repeat(3, 1fr);
  grid-auto-rows: 3.25rem;
  font-size: 1.25rem;
}

.actions {
  grid-template-columns: 1fr 1fr;
}
</style>
