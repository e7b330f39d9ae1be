<script setup lang="ts">
import { computed } from 'vue';
import { at, line, type Mark, type View } from './marks.ts';
import PictureMark from './PictureMark.vue';

const KEYS: readonly { name: string; mark: Mark }[] = [
  { name: 'Search', mark: line('search', [-14, 0], [14, 0]) },
  { name: 'Travel', mark: line('travel', [-14, 0], [14, 0]) },
  { name: 'New zero', mark: at('origin', 0, 0) },
  { name: 'Zero', mark: line('zero', [-14, 0], [14, 0]) },
];

const props = defineProps<{ views: readonly View[] }>();
const keys = computed(() =>
  KEYS.filter((key) => props.views.some(({ marks }) => marks.some(({ kind }) => kind === key.mark.kind))),
);
</script>

<template>
  <div class="picture">
    <div class="views">
      <figure v-for="{ title, marks } in views" :key="title">
        <figcaption class="caption">{{ title }}</figcaption>
        <svg viewBox="-112 -110 224 220" role="img" :aria-label="title">
          <PictureMark v-for="(mark, index) in marks" :key="index" :mark="mark" />
        </svg>
      </figure>
    </div>
    <ul class="caption">
      <li v-for="{ name, mark } in keys" :key="name">
        <svg viewBox="-15 -9 30 18" aria-hidden="true"><PictureMark :mark="mark" /></svg>{{ name }}
      </li>
    </ul>
  </div>
</template>

<style scoped>
.picture {
  display: grid;
  grid-template-rows: minmax(0, 1fr) auto;
  min-height: 0;
  padding: 0.375rem;
  border-radius: var(--radius);
  background: var(--well);
}

.views {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  grid-template-rows: minmax(0, 1fr);
  gap: var(--gap);
}

figure {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  text-align: center;
}

figure svg {
  width: 100%;
  height: 100%;
}

ul,
li {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 1rem;
}

li {
  gap: 0.25rem;
}

li svg {
  width: 1.875rem;
  height: 1.125rem;
}
</style>
