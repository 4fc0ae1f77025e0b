import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

// The test runner's own module system makes the detector several times slower, so `npm test`, which has just built
// the code, has Node load that. `npx vitest` runs the source.
const built = { find: /^(?:\.\.\/)+((?:lib|infra)\/.*\.js)$/, replacement: `${import.meta.dirname}/dist/$1` };
const alias = process.env.npm_lifecycle_event === 'test' ? [built] : [];

// The tests start hundreds of processes. None calls another machine, and each would first parse these certificates.
delete process.env.NODE_EXTRA_CA_CERTS;
// With glibc, a third fewer page faults, which are dear on a virtual machine.
process.env.GLIBC_TUNABLES ??= 'glibc.malloc.hugetlb=1';

/** The longest files, then those that wait on a stack. The rest only compute: the long ones go first, so that no core ends idle. */
const ORDER = [
  /\/test\/simulation\//,
  /\/test\/e2e\/faults\./,
  /\/test\/(e2e|cli\/stack|infra\/local)\//,
  /\/test\/(lib\/plan\/usage|stories\/buried|lib\/alarms\/step\.property)\./,
  /./,
];

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const place = ({ moduleId }: TestSpecification): number => ORDER.findIndex((group) => group.test(moduleId));
    return (await super.sort(files)).sort((a, b) => place(a) - place(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    alias,
    server: { deps: { external: [/\/dist\//] } },
    globalSetup: ['test/support/run-folder.ts'],
    setupFiles: ['test/support/offline.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    sequence: { sequencer: SlowestFirst },
    // Three keep two cores nearly busy. The fourth holds the simulation, which takes the time that they leave.
    maxWorkers: 4,
    // A worker loads the SDK and the local servers once, and keeps them warm from file to file.
    isolate: false,
    unstubEnvs: true,
  },
});
