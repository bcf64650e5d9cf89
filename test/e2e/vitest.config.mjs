import { defineConfig } from 'vitest/config';

// One editor at a time. The long limits cover a first run, which installs code-server.
export default defineConfig({
  test: {
    include: ['test/e2e/*.e2e.mjs'],
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
    reporters: ['verbose'],
  },
});
