import { expect, it, onTestFinished, vi } from 'vitest';
import { startLocalStack } from '../../../infra/local/stack.js';
import { runWard } from '../../../infra/local/ward.js';
import { openCare } from '../../../lib/aws/care.js';
import type { Patient } from '../../../lib/patients/patient.js';
import { synthesizedAssembly } from '../../support/assembly.js';

it("starts the people at home afresh on a second run, but leaves a user's own patient alone", {
  timeout: 90_000,
}, async () => {
  const stack = await startLocalStack({ assembly: await synthesizedAssembly() });
  const care = openCare(stack.clientConfig, stack.outputs);
  onTestFinished(() => stack.stop().finally(care.destroy));
  const lines: string[] = [];
  const stored = async (id: string): Promise<Patient | undefined> => (await care.patients.get(id))?.value;
  const runUntilHistoryArrives = async (): Promise<void> => {
    const since = Date.now();
    const stopping = new AbortController();
    const running = runWard(stack, (line) => lines.push(line), stopping.signal).catch(() => undefined);
    const hasHistory = (patient: Patient | undefined): boolean =>
      patient?.state !== undefined && patient.heardAt > since;
    await vi
      .waitFor(async () => expect(await stored('demo-decline')).toSatisfy(hasHistory), 30_000)
      .finally(() => stopping.abort());
    await running;
  };

  await runUntilHistoryArrives();
  await care.roster.end('demo-decline');
  await care.roster.add('demo-walk', { name: 'Mine' });
  await runUntilHistoryArrives();
  expect((await stored('demo-decline'))?.pause).toBeUndefined();
  expect((await stored('demo-walk'))?.profile).toEqual({ name: 'Mine' });
  expect(lines).toContain('demo-walk is a patient of your own, and is not simulated.');
});
