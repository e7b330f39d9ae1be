import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: fileURLToPath(new URL('..', import.meta.url)),
    include: ['test/**/*.test.{js,ts}'],
    // No test asserts on wall time: these only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
