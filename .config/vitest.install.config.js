import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: fileURLToPath(new URL('..', import.meta.url)),
    include: ['test/install/*.check.js'],
    env: { FAIRPATH_INHIBITOR: 'env' },
    experimental: { viteModuleRunner: false, nodeLoader: false },
    reporters: ['verbose'],
    // An install from git builds everything.
    testTimeout: 1_800_000,
    hookTimeout: 600_000,
  },
});
