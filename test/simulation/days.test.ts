import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('keeps the rules through 320 random patient-days', { timeout: 300_000 }, async () => {
  const half = async (firstSeed: string) => {
    const { stdout } = await promisify(execFile)(process.execPath, [
      join(import.meta.dirname, 'run.mjs'),
      '160',
      firstSeed,
    ]);
    return JSON.parse(stdout);
  };
  const [first, second] = await Promise.all([half('1'), half('11')]);
  expect(first.patientDays + second.patientDays).toBe(320);
  for (const name of Object.keys(first)) expect(first[name] + second[name], name).toBeGreaterThan(20);
});
