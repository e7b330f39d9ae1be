import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: fileURLToPath(new URL('..', import.meta.url)),
    include: ['test/**/*.test.{js,ts}'],
    // Tests leave the computer's power management alone.
    env: { FAIRPATH_INHIBITOR: 'env' },
    // Vitest would leave a core free, and so use only one of two.
    maxWorkers: availableParallelism(),
    // No test asserts on wall time: these only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
