import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { expect, it, onTestFinished, vi } from 'vitest';
import { statusStore } from '../../lib/aws/watch-stores.js';
import { sampleOf } from '../../lib/vitals/sample.js';
import { ALARM_EMAIL, ALARM_PHONE } from '../support/assembly.js';
import { startWard } from '../support/care.js';
import { emergencySamples } from '../support/ward-samples.js';

vi.setConfig({ testTimeout: 120_000 });

const reading = (readings = { hr: 70 }) => [sampleOf(Date.now(), readings)];

async function watchedWard(options = {}) {
  const ward = await startWard(options);
  return {
    ...ward,
    /** Stands in for the passing of time. */
    lastHeard: (id: string, minutesAgo: number) =>
      ward.care.patients.change(id, (patient) => ({ ...patient, heardAt: Date.now() - minutesAgo * 60_000 })),
    async round() {
      await ward.stack.invoke('watchdog', {});
      await ward.stack.idle();
    },
    silences: () =>
      ward.notices().flatMap(({ kind, patientId, change }) => (kind === 'no-data' ? [`${patientId} ${change}`] : [])),
  };
}

it('tells maintenance of a gateway that stops, then the care team, and clears when it returns', async () => {
  const { upload, lastHeard, round, silences, textsTo } = await watchedWard();
  await upload('bed-1', reading());
  await lastHeard('bed-1', 4);
  await round();
  expect(silences()).toEqual([]);

  await lastHeard('bed-1', 6);
  await upload('bed-1', reading({ hr: 0 }));
  await round();
  await round();
  expect(silences()).toEqual(['bed-1 opened']);
  expect(textsTo(ALARM_PHONE)).toEqual([]);

  await lastHeard('bed-1', 16);
  await round();
  await round();
  await vi.waitUntil(() => textsTo(ALARM_PHONE).length > 0, 30_000);
  await upload('bed-1', reading());
  await vi.waitUntil(() => textsTo(ALARM_PHONE).length > 1, 30_000);
  expect(silences()).toEqual(['bed-1 opened', 'bed-1 escalated', 'bed-1 cleared']);
  expect(textsTo(ALARM_PHONE)).toEqual([
    expect.stringContaining('NO DATA: bed-1'),
    expect.stringContaining('readings are back: bed-1'),
  ]);
});

it('calls the team at once in an emergency, reports a gateway that never connected, and spares the paused', async () => {
  const { upload, care, lastHeard, round, silences, textsTo, notices, events } = await watchedWard();
  await upload('ill', emergencySamples());
  for (const id of ['new', 'paused', 'ended']) await care.roster.add(id, {});
  await care.roster.pause('paused', Date.now() + 600_000);
  await care.roster.end('ended');
  await Promise.all([lastHeard('ill', 2), lastHeard('new', 6), lastHeard('paused', 60), lastHeard('ended', 60)]);
  await round();
  expect(silences().sort()).toEqual(['ill escalated', 'ill opened', 'new opened']);
  expect(notices().find(({ patientId }) => patientId === 'new').reason).toContain('has not connected');
  expect(textsTo(ALARM_PHONE)).toEqual([
    expect.stringContaining('HIGH alarm: ill'),
    expect.stringContaining('NO DATA; HIGH alarm still open: ill'),
  ]);
  expect(events.filter(({ change }) => change === 'cleared')).toEqual([]);
});

it("sums up an import without gateways for the team and the operators, and sends on what the rule couldn't", async () => {
  let isFull = false;
  const intercept = (call, forward) =>
    isFull && call.action === 'PutRecord' ? { status: 500, headers: {}, body: '{}' } : forward();
  const { care, upload, lastHeard, round, textsTo, stack } = await watchedWard({ intercept });
  for (let i = 0; i < 30; i++) {
    await care.roster.add(`new-${i}`, {});
    await lastHeard(`new-${i}`, 16);
  }
  isFull = true;
  await upload('ill', emergencySamples());
  isFull = false;
  await round();
  await vi.waitUntil(() => textsTo(ALARM_PHONE).some((text) => text.includes('NO DATA')), 40_000);
  await stack.idle();
  expect(textsTo(ALARM_PHONE)).toEqual([
    expect.stringContaining('HIGH alarm: ill'),
    expect.stringContaining('NO DATA from 30 patients'),
  ]);
  expect(textsTo(ALARM_EMAIL).filter((text) => text.startsWith('At least 30 patients'))).toHaveLength(1);
  expect(stack.objectKeys(stack.outputs.QuarantineBucket)).toEqual([]);
});

it('tells the operators of a stalled pipeline, and pages no caregiver', async () => {
  let isStalled = false;
  const intercept = (call, forward) =>
    isStalled && call.action === 'GetRecords' ? Promise.reject(new Error('stalled')) : forward();
  const { upload, stack, lastHeard, round, silences, textsTo } = await watchedWard({ intercept });
  const dynamo = new DynamoDBClient(stack.clientConfig);
  onTestFinished(() => dynamo.destroy());
  const statuses = statusStore(dynamo, stack.outputs.RecordsTable);
  await upload('bed-1', reading());

  isStalled = true;
  await lastHeard('bed-1', 60);
  await statuses.change('pipeline', () => ({ checkedAt: Date.now() - 60_000, behindSince: Date.now() - 60_000 }));
  const stuck = upload('bed-1', reading());
  await stack.invoke('watchdog', {});
  expect(textsTo(ALARM_EMAIL)).toEqual([expect.stringContaining('have not been getting through')]);

  isStalled = false;
  await stuck;
  await round();
  expect(textsTo(ALARM_EMAIL).at(-1)).toContain('getting through again');
  expect(textsTo(ALARM_PHONE)).toEqual([]);
  expect(silences()).toEqual([]);
});
