<script setup lang="ts">
import { Moon, Sun } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { usePageStore } from './page-store.ts';
import { PAGES } from './pages.ts';
import { useThemeStore } from './theme-store.ts';

const page = usePageStore();
const connection = useConnectionStore();
const units = useUnitsStore();
const themes = useThemeStore();
</script>

<template>
  <nav class="panel rail" aria-label="Pages">
    <ActionButton
      v-for="({ icon }, name) in PAGES"
      :key="name"
      :aria-current="name === page.current ? 'page' : undefined"
      @press="page.current = name"
    >
      <component :is="icon" />{{ name }}
    </ActionButton>
    <ActionButton
      class="units"
      :aria-label="`mm / inch: showing ${units.name}`"
      :refusal="connection.refusal"
      @press="units.choose(units.name === 'mm' ? 'inch' : 'mm')"
    >
      <span :class="{ chosen: units.name === 'mm' }">mm</span>
      <!-- Vue drops a line break here, which would make one word of the two. -->
      {{ ' ' }}
      <span :class="{ chosen: units.name === 'inch' }">inch</span>
    </ActionButton>
    <ActionButton @press="themes.toggle">
      <template v-if="themes.theme === 'dark'"><Sun />Light</template>
      <template v-else><Moon />Dark</template>
    </ActionButton>
  </nav>
</template>

<style scoped>
.rail {
  display: flex;
  flex-direction: column;
  gap: 0.25rem;
  padding: 0.25rem;
}

.button {
  flex-direction: column;
  gap: 0.25rem;
  height: 3.5rem;
  padding: 0;
  border-color: transparent;
  font-size: 0.8125rem;
}

.button:not(.units) {
  gap: 0.125rem;
  line-height: 1.1;
  white-space: normal;
}

.button:not([aria-current]) {
  background: transparent;
  color: var(--muted);
}

.rail .units {
  align-items: stretch;
  gap: 0;
  margin-top: auto;
  padding: 0.125rem;
  border-color: var(--edge);
}

.units span {
  display: grid;
  flex: 1;
  place-items: center;
  border-radius: 0.25rem;
}

.chosen {
  background: var(--control-hover);
  color: var(--text);
  font-weight: 700;
}
</style>
