<script setup lang="ts" generic="Choice extends string">
import ActionButton from './ActionButton.vue';

defineProps<{ label: string; names: Readonly<Record<Choice, string>>; refusal?: string }>();
const chosen = defineModel<Choice>({ required: true });
</script>

<template>
  <div role="group" :aria-label="label">
    <p class="caption">{{ label }}</p>
    <div class="buttons">
      <ActionButton
        v-for="(name, choice) in names"
        :key="choice"
        :aria-pressed="choice === chosen"
        :refusal="refusal"
        @press="chosen = choice as Choice"
      >
        {{ name }}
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

/* Too many for one row. */
.buttons:has(> :nth-child(9)) {
  grid-auto-flow: row;
  grid-template-columns: repeat(5, minmax(0, 1fr));
}
</style>
