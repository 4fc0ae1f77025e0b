import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { ReadingError, readingsOf, sampleOf } from '../../lib/index.js';

/** Imports a built entry by its public name in a new process, and says which of AWS's packages that loaded. */
async function load(entry) {
  const hook = `import { writeSync } from 'node:fs';
    export function load(url, context, next) { writeSync(2, url + '\\n'); return next(url, context); }`;
  const script = `import { createRequire, register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    await import('${entry}');
    console.error(Object.keys(createRequire(import.meta.url).cache).join('\\n'));`;
  const { stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
    cwd: import.meta.dirname,
  });
  const aws = stderr.match(/(?<=node_modules[\\/])(aws-cdk-lib|constructs|@aws[\w-]*|@smithy)/g) ?? [];
  return [...new Set(aws)];
}

it.each(['wardline', 'wardline/gateway'])('%s loads neither CDK nor the SDK', async (entry) => {
  expect(await load(entry)).toEqual([]);
});

it('wardline/cdk loads CDK but not the SDK', async () => {
  const aws = await load('wardline/cdk');
  expect(aws).toContain('aws-cdk-lib');
  expect(aws).not.toContain('@aws-sdk');
});

it('keeps internals out of reach', async () => {
  await expect(load('wardline/dist/lib/alarms/step.js')).rejects.toThrow('ERR_PACKAGE_PATH_NOT_EXPORTED');
});

it('refuses a misspelt signal', () => {
  expect(readingsOf(sampleOf(new Date(5), { hr: 0, spo2: null }).values)).toEqual({ hr: 0 });
  expect(() => sampleOf(0, { spO2: 80 })).toThrow(ReadingError);
});
