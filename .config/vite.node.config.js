import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { recordBundledPackages } from './scripts/shipped-packages.js';

export default defineConfig({
  root: fileURLToPath(new URL('..', import.meta.url)),
  publicDir: false,
  plugins: [recordBundledPackages()],
  // One file loads much faster than zod's hundred. These are native, or look for their own files at run time.
  ssr: { noExternal: true, external: ['better-sqlite3', 'electron', 'pino', 'serialport', 'ws'] },
  build: {
    ssr: true,
    target: 'node24',
    outDir: 'dist/node',
    emptyOutDir: true,
    reportCompressedSize: false,
    rolldownOptions: {
      input: {
        cli: 'core/cli/main.ts',
        electron: 'electron/main.ts',
        'motion-thread': 'core/service/motion/motion-thread.ts',
        'planner-worker': 'core/service/motion/planner-worker.ts',
        'analysis-worker': 'core/service/analysis/analysis-worker.ts',
        'compare-worker': 'core/service/analysis/compare-worker.ts',
        'backup-worker': 'core/service/backup-worker.ts',
        'port-process': 'core/drives/serial/port-process.ts',
      },
      // core/service/locations.ts relies on every file lying in this one folder.
      output: {
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
        // CommonJS loads faster: as ES modules, Node's own are each loaded whole.
        format: 'cjs',
        dynamicImportInCjs: false,
        comments: { jsdoc: false },
        // What every command and thread needs loads faster from a few files than from twenty.
        codeSplitting: {
          groups: [{ name: 'motion', test: /core[\\/](gcode|machine|planner)[\\/]/ }],
        },
      },
    },
  },
});
