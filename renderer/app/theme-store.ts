import { defineStore } from 'pinia';
import { ref, watch, watchEffect } from 'vue';
import { useConnectionStore } from '../connection/store.ts';

type Theme = 'dark' | 'light';
const COOKIE = 'fairpath-theme';
const YEAR_SECONDS = 365 * 24 * 3600;

/**
 * The service keeps the choice, but the first frame comes before its answer. A cookie bridges that: unlike local
 * storage, it outlasts the port, which is new at each start.
 */
function lastShownTheme(): Theme {
  const shown = new RegExp(`(?:^|; )${COOKIE}=(\\w+)`).exec(document.cookie)?.[1];
  if (shown === 'dark' || shown === 'light') return shown;
  return matchMedia('(prefers-color-scheme: light)').matches ? 'light' : 'dark';
}

/** A colour of theme.css, for what is drawn on a canvas. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export const useThemeStore = defineStore('theme', () => {
  const connection = useConnectionStore();
  const theme = ref(lastShownTheme());
  // Synchronous, so that whatever watches the theme reads the new colours.
  watchEffect(() => (document.documentElement.dataset.theme = theme.value), { flush: 'sync' });

  function show(chosen: Theme): void {
    theme.value = chosen;
    document.cookie = `${COOKIE}=${chosen}; max-age=${YEAR_SECONDS}; samesite=strict`;
  }

  watch(
    () => connection.latest.preferences.theme,
    (kept) => kept && show(kept),
    { immediate: true },
  );

  function toggle(): void {
    show(theme.value === 'dark' ? 'light' : 'dark');
    // A window that watches keeps its choice to itself.
    if (!connection.isWatching) void connection.send({ type: 'setPreferences', preferences: { theme: theme.value } });
  }

  return { theme, toggle };
});
