<script setup lang="ts">
import { RefreshCw } from '@lucide/vue';
import { onMounted } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import { dropFocus } from '../../common/focus.ts';
import { useConnectionStore } from '../../connection/store.ts';

defineProps<{ label: string; isInvalid: boolean; caption: string }>();
const emit = defineEmits<{ look: [] }>();
const chosen = defineModel<string>({ required: true });
const connection = useConnectionStore();

onMounted(() => emit('look'));
</script>

<template>
  <div class="picker">
    <label>
      <span class="caption">{{ label }}</span>
      <input
        v-model="chosen"
        class="field"
        :aria-invalid="isInvalid"
        placeholder="Choose one below, or type its name"
        autocomplete="off"
        spellcheck="false"
        @keydown.enter.prevent="dropFocus"
      />
    </label>
    <ActionButton :refusal="connection.offline" @press="emit('look')"><RefreshCw />Look again</ActionButton>
    <div class="found" role="group" aria-label="Ports found">
      <p class="caption">{{ caption }}</p>
      <slot />
    </div>
  </div>
</template>

<style scoped>
.picker {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: end;
  gap: 0.25rem;
}

label {
  display: grid;
}

.found {
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.25rem;
  /* Linux lists 32 built-in ports on most computers. Those on USB come first. */
  max-height: 8.75rem;
  overflow-y: auto;
}

.found > p {
  grid-column: 1 / -1;
}
</style>
