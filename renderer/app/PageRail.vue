<script setup lang="ts">
import { Moon, Sun } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import { usePageStore } from './page-store.ts';
import { PAGES } from './pages.ts';
import { useThemeStore } from './theme-store.ts';

const page = usePageStore();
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
    <ActionButton class="theme" @press="themes.toggle">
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
  height: 3.75rem;
  padding: 0;
  border-color: transparent;
  font-size: 0.8125rem;
}

.button:not([aria-current]) {
  background: transparent;
  color: var(--muted);
}

.theme {
  margin-top: auto;
}
</style>
