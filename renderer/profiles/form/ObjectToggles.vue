<script setup lang="ts">
import { computed } from 'vue';
import { hexadecimal, readWholeNumber } from '../../../core/machine/connection/hexadecimal.ts';
import ActionButton from '../../common/ActionButton.vue';
import type { ObjectsField } from './layout.ts';

const props = defineProps<{ field: ObjectsField }>();
const written = defineModel<unknown>({ required: true });
const chosen = computed(() => (Array.isArray(written.value) ? written.value.map(readWholeNumber) : []));

function toggle(toggled: number): void {
  const objects = props.field.objects.filter((index) => chosen.value.includes(index) !== (index === toggled));
  written.value = objects.length > 0 ? objects.map((index) => hexadecimal(index)) : undefined;
}
</script>

<template>
  <div role="group" :aria-label="field.label">
    <p class="caption">{{ field.label }}</p>
    <div class="buttons">
      <ActionButton
        v-for="index in field.objects"
        :key="index"
        :aria-pressed="chosen.includes(index)"
        @press="toggle(index)"
      >
        {{ hexadecimal(index).slice(2) }}
      </ActionButton>
    </div>
  </div>
</template>

<style scoped>
.buttons {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 0.25rem;
}

.button {
  padding: 0;
  font-size: 0.875rem;
}
</style>
