import { defineConfig } from 'vitest/config';

const each = {
  setupFiles: ['test/support/offline.ts'],
  testTimeout: 60_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...each,
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/simulation/**'],
          globalSetup: ['test/support/run-folder.ts'],
          // Many tests wait on a stack more than they compute.
          maxWorkers: 3,
          // A worker loads the SDK and the local servers once, and keeps them warm from file to file.
          isolate: false,
          unstubEnvs: true,
        },
      },
      // It takes every core, so it runs alone.
      { test: { ...each, name: 'simulation', include: ['test/simulation/*.test.ts'], sequence: { groupOrder: 1 } } },
    ],
  },
});
