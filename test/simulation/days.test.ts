import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('keeps the rules through 320 random patient-days', { timeout: 300_000 }, async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [join(import.meta.dirname, 'run.mjs'), '320']);
  const { patientDays, ...happenings } = JSON.parse(stdout);
  expect(patientDays).toBe(320);
  for (const [name, count] of Object.entries(happenings)) expect(count, name).toBeGreaterThan(20);
});
