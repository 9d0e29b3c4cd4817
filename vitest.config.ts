import { defineConfig } from 'vitest/config';

/** Long statistical runs, and tests that start many processes. They are `npm run test:long`. */
const LONG = 'test/**/*.long.test.ts';
const INTEGRATION = 'test/integration/**/*.test.ts';

const project = (name: string, include: string, exclude: string[] = []) => ({
  extends: true as const,
  test: { name, include: [include], exclude },
});

export default defineConfig({
  test: {
    projects: [
      project('quick', 'test/**/*.test.ts', [LONG, INTEGRATION]),
      project('long', LONG),
      project('integration', INTEGRATION),
    ],
    maxWorkers: 2,
    // Loading the source afresh for each file would take longer than most files' tests.
    isolate: false,
    // No test measures speed. These limits only end one that hangs.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
