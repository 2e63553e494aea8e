import { defineConfig } from 'vitest/config';

const LONG = 'test/**/*.long.test.ts';
const SYSTEM = 'test/system/**/*.test.ts';

export default defineConfig({
  test: {
    // No test measures speed. The limits only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    coverage: {
      include: ['src/**/*.ts'],
      exclude: ['**/*.{d,wasm}.ts'],
      reporter: ['text', 'html'],
    },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          // A worker loads the source once for all its files, so a test must undo what it changes.
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
          unstubGlobals: true,
          include: ['test/**/*.test.ts'],
          exclude: [LONG, SYSTEM],
        },
      },
      {
        extends: true,
        test: { name: 'long', include: [LONG], exclude: [SYSTEM], testTimeout: 900_000 },
      },
      { extends: true, test: { name: 'system', include: [SYSTEM], testTimeout: 600_000 } },
    ],
  },
});
