import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/integration/**'],
    maxWorkers: 2,
    // No test measures speed. These limits only end one that hangs.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
