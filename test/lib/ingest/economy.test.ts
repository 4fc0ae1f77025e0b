import { expect, it, vi } from 'vitest';
import { PATIENT_FORMAT } from '../../../lib/aws/patient-format.js';
import { simulatePatient } from '../../../lib/simulate/patient.js';
import { SCENARIO_NAMES } from '../../../lib/simulate/scenarios.js';
import { processorInMemory, streamRecord } from '../../support/in-memory.js';
import { itemBytes } from '../../support/item-bytes.mjs';
import { START } from '../../support/samples.js';

function recordsOf(seconds: number, events = []) {
  const samples = [...simulatePatient({ seed: 1, kit: 'icu', start: START, seconds, events })];
  return Array.from({ length: seconds / 30 }, (_, n) => streamRecord(samples.slice(n * 30, n * 30 + 30), n));
}

it("keeps a patient's item within one write unit through every emergency and fault", async () => {
  const events = SCENARIO_NAMES.map((scenario, i) => ({ scenario, atSeconds: 900 + i * 1200, forSeconds: 600 }));
  const { parts, process, jobs } = processorInMemory();
  let largest = 0;
  for (const record of recordsOf(900 + events.length * 1200, events)) {
    await process([record]);
    const item = PATIENT_FORMAT.encode(parts.patients.items.get('p').value);
    largest = Math.max(largest, itemBytes({ ...item, id: { S: 'patient-012345' }, rev: { S: '0123456789ab' } }));
  }
  expect(jobs.length).toBeGreaterThan(events.length);
  expect(largest).toBeLessThanOrEqual(1024);
});

it('offers the store its own copy for the next batch, but not when it has missed one', async () => {
  const { parts, process } = processorInMemory();
  parts.patients.change = async (id, change) => {
    const revised = { value: await change(parts.patients.items.get(id)?.value), revision: '' };
    parts.patients.items.set(id, revised);
    return revised;
  };
  const change = vi.spyOn(parts.patients, 'change');
  const records = recordsOf(180);
  for (const n of [0, 1, 2, 4, 5]) await process([records[n]]);
  expect(change.mock.calls.map(([, , known]) => known !== undefined)).toEqual([false, true, true, false, true]);
});
