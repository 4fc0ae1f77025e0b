import { defineConfig } from 'vitest/config';

// The test runner's own module system makes the detector several times slower, so `npm test`, which has just built
// the code, has Node load that. `npx vitest` runs the source.
const built = { find: /^(?:\.\.\/)+((?:lib|infra)\/.*\.js)$/, replacement: `${import.meta.dirname}/dist/$1` };
const alias = process.env.npm_lifecycle_event === 'test' ? [built] : [];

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
          alias,
          server: { deps: { external: [/\/dist\//] } },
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
