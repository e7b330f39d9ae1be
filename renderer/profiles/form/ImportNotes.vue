<script setup lang="ts">
import { computed } from 'vue';
import type { Draft } from './draft.ts';

const props = defineProps<{ imported: NonNullable<Draft['imported']> }>();
const lists = computed(() => [
  { title: 'Assumed', notes: props.imported.assumed },
  { title: 'Not carried over', notes: props.imported.leftOut },
]);
</script>

<template>
  <div class="lists">
    <div v-for="{ title, notes } in lists" :key="title" role="group" :aria-label="title">
      <h3 class="heading">{{ title }} ({{ notes.length }})</h3>
      <p v-if="notes.length === 0" class="caption none">Nothing.</p>
      <ul>
        <li v-for="({ subject, text, settings }, index) in notes" :key="index">
          <p>
            <span class="heading">{{ subject }}.</span> {{ text }}
          </p>
          <p v-if="settings.join().length <= 80" class="caption keys">{{ settings.join(' · ') }}</p>
          <details v-else class="caption">
            <summary>Which settings</summary>
            <p v-for="line in settings" :key="line" class="keys">{{ line }}</p>
          </details>
        </li>
      </ul>
    </div>
  </div>
</template>

<style scoped>
.lists {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 1.5rem;
  padding-top: 0.75rem;
}

h3 {
  padding-bottom: 0.375rem;
  font-size: 1.0625rem;
}

li,
.none {
  padding: 0.5rem 0;
  border-top: 1px solid var(--edge);
  overflow-wrap: anywhere;
}

.keys {
  font-family: var(--mono);
}

summary {
  /* A target for a glove, which takes no more room than a line. */
  margin: -0.625rem 0;
  line-height: var(--target);
  cursor: pointer;
}
</style>
