import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { catalogModule, packCatalog } from './server/catalog/pack.mjs';

export default defineConfig({
  plugins: [
    {
      name: 'catalog',
      resolveId: (id) => (id === catalogModule ? `\0${id}` : undefined),
      load: (id) => (id === `\0${catalogModule}` ? packCatalog() : undefined),
    },
  ],
  resolve: {
    alias: { 'lodash-es': fileURLToPath(new URL('build/plain-lodash.mjs', import.meta.url)) },
  },
  // Tests that start a process or a compiler need room on a busy machine. None of them asserts a time.
  test: {
    include: ['test/**/*.test.{ts,mjs}'],
    setupFiles: ['test/harness/preload.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // An alias reaches only the packages that are inlined.
    server: { deps: { inline: [/chevrotain/] } },
    env: { PANELSPEC_STRICT: '1' },
  },
});
