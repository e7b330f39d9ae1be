<script setup lang="ts">
import { Delete } from '@lucide/vue';
import { computed, ref } from 'vue';
import { formatPosition } from '../common/format.ts';
import { parsePosition, withOppositeSign } from '../common/number-entry.ts';

const DIGIT_KEYS = ['7', '8', '9', '4', '5', '6', '1', '2', '3', '0', '.'];

const props = defineProps<{ axisName: string; unit: 'mm' | 'degrees' }>();
const emit = defineEmits<{ set: [position: number]; cancel: [] }>();

const typed = ref('');
const entry = computed(() => parsePosition(typed.value));
const reading = computed(() =>
  'error' in entry.value
    ? entry.value.error
    : `${props.axisName} will read ${formatPosition(entry.value.value)} ${props.unit}.`,
);

function submit(): void {
  if ('value' in entry.value) emit('set', entry.value.value);
}
</script>

<template>
  <form class="keypad" @submit.prevent="submit">
    <label class="heading" for="typed-position"
      >{{ unit === 'mm' ? 'The tool' : 'The part' }} is now at {{ axisName }}</label
    >
    <div class="entry">
      <input id="typed-position" v-model="typed" inputmode="none" autocomplete="off" maxlength="16" />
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
      <button class="button primary" :aria-disabled="'error' in entry">Set {{ axisName }}</button>
    </div>
    <p class="caption">This shifts the work offset. Nothing moves.</p>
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
