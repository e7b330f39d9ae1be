import { defineStore } from 'pinia';
import { ref, watchEffect } from 'vue';

type Theme = 'dark' | 'light';
const STORAGE_KEY = 'theme';

function initialTheme(): Theme {
  const chosen = localStorage.getItem(STORAGE_KEY);
  if (chosen === 'dark' || chosen === 'light') return chosen;
  return matchMedia('(prefers-color-scheme: light)').matches ? 'light' : 'dark';
}

/** A colour of theme.css, for what is drawn on a canvas. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export const useThemeStore = defineStore('theme', () => {
  const theme = ref(initialTheme());
  // Synchronous, so that whatever watches the theme reads the new colours.
  watchEffect(() => (document.documentElement.dataset.theme = theme.value), { flush: 'sync' });

  function toggle(): void {
    theme.value = theme.value === 'dark' ? 'light' : 'dark';
    localStorage.setItem(STORAGE_KEY, theme.value);
  }

  return { theme, toggle };
});
