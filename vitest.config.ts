import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/run-folder.ts'],
    setupFiles: ['test/support/offline.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Many tests wait on a stack more than they compute.
    maxWorkers: 3,
    // A worker loads the SDK and the local servers once, and keeps them warm from file to file.
    isolate: false,
    unstubEnvs: true,
  },
});
