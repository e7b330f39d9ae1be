<script setup lang="ts">
// For a panel without a keyboard. No key here runs anything.
import { Delete } from '@lucide/vue';
import { computed } from 'vue';
import { useMachineStore } from '../machine/store.ts';

const DIGITS = '789456123-0.';

const emit = defineEmits<{ key: [key: string]; clear: [] }>();
const machine = useMachineStore();
const letters = computed(() => `GXYZ${machine.hasRotary ? 'A' : '#'}MIJKRFSTPQHDL`);
</script>

<template>
  <div class="keys" role="group" aria-label="G-code keys" @mousedown.prevent>
    <div class="letters">
      <button v-for="key in letters" :key="key" type="button" class="button" tabindex="-1" @click="emit('key', key)">
        {{ key }}
      </button>
      <button type="button" class="button space" tabindex="-1" @click="emit('key', ' ')">Space</button>
    </div>
    <div class="digits">
      <button v-for="key in DIGITS" :key="key" type="button" class="button" tabindex="-1" @click="emit('key', key)">
        {{ key }}
      </button>
    </div>
    <div class="erasers">
      <button type="button" class="button" tabindex="-1" aria-label="Delete" @click="emit('key', '')">
        <Delete />
      </button>
      <button type="button" class="button" tabindex="-1" @click="emit('clear')">Clear</button>
    </div>
  </div>
</template>

<style scoped>
.keys {
  display: grid;
  grid-template-columns: 5fr 3.3fr 1.3fr;
  gap: 0.75rem;
  font-size: 1.125rem;
}

.keys > div {
  display: grid;
  gap: 0.25rem;
}

.letters {
  grid-template-columns: repeat(5, 1fr);
}

.digits {
  grid-template-columns: repeat(3, 1fr);
}

.button {
  padding: 0;
}

.space {
  grid-column: span 2;
}

.space,
.erasers {
  font-size: 0.9375rem;
}
</style>
