import { fileURLToPath } from 'node:url';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';
import { recordBundledPackages } from './scripts/shipped-packages.js';

/** Nothing is painted before the script has set the theme. Vite drops the attribute if index.html has it. */
const paintAfterScript = {
  name: 'paint-after-script',
  transformIndexHtml: (html) => html.replace('<script type="module"', '$& blocking="render"'),
};

export default defineConfig({
  root: fileURLToPath(new URL('../renderer', import.meta.url)),
  base: './',
  plugins: [vue(), paintAfterScript, recordBundledPackages()],
  worker: { plugins: () => [recordBundledPackages()] },
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    // The content security policy allows nothing inline.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    // The screen loads over loopback, where its size costs nothing.
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
  },
});
