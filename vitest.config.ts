import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // No test measures speed. This only ends one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Imports of the source go through a slow look-up otherwise, which matters in inner loops.
    server: { deps: { external: [/\/dist\//] } },
    alias: [{ find: /^#(.*)$/, replacement: `${import.meta.dirname}/dist/$1.js` }],
  },
});
