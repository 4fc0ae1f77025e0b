import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeleteObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { afterEach, expect, it, vi } from 'vitest';
import { sendSamples } from '../../../lib/gateway/node/send-samples.js';
import { encodeJob } from '../../../lib/notify/job-format.js';
import { administeredStack } from '../../support/administered.js';
import { ALARM_PHONE } from '../../support/assembly.js';
import { scratchFolder } from '../../support/command.js';
import { batchText, publishRaw } from '../../support/raw-upload.js';
import { emergencySamples } from '../../support/ward-samples.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 120_000 });

const site = administeredStack();
const keys = () => site.stack.objectKeys(site.stack.outputs.QuarantineBucket);
const object = (Key: string) => ({ Bucket: site.stack.outputs.QuarantineBucket, Key });
const store = (key: string, Body: string) =>
  new S3Client(site.stack.clientConfig).send(new PutObjectCommand({ ...object(key), Body }));
const show = async (id: string) => JSON.parse((await site.ok('quarantine', 'show', id)).stdout);
const base64 = (text: string) => Buffer.from(text).toString('base64');
const texts = () => site.stack.inbox().flatMap(({ to, text }) => (to === ALARM_PHONE ? text : []));
const reply = (status: number, body: object) => ({ status, headers: {}, body: JSON.stringify(body) });

afterEach(async () => {
  await site.stack.idle();
  for (const key of keys()) await new S3Client(site.stack.clientConfig).send(new DeleteObjectCommand(object(key)));
});

/** Notes the envelopes that the command gets onto the stream, and fails those that `isRefused` picks. */
function watchStream(isRefused = () => false) {
  const sent = [];
  site.intercept = async (call, forward) => {
    if (call.action !== 'PutRecords') return forward();
    const Records = JSON.parse(call.body).Records.map(({ PartitionKey, Data }) => {
      if (isRefused()) return { ErrorCode: 'ProvisionedThroughputExceededException' };
      sent.push({ PartitionKey, ...JSON.parse(Buffer.from(Data, 'base64').toString()) });
      return { SequenceNumber: '1', ShardId: 'shardId-0' };
    });
    return reply(200, { Records });
  };
  return sent;
}

/** As Lambda writes it. */
function streamFailure(...records: [string, number][]) {
  const Records = records.map(([patientId, receivedAt]) => {
    const data = base64(JSON.stringify({ payload: base64(batchText()), patientId, gatewayId: 'g', receivedAt }));
    return { kinesis: { partitionKey: patientId, data, approximateArrivalTimestamp: receivedAt / 1000 } };
  });
  return JSON.stringify({ requestContext: { condition: 'RecordAgeExceeded' }, payload: JSON.stringify({ Records }) });
}

it('raises the alarm in messages that the rule could not put on the stream', async () => {
  site.intercept = async (call, forward) =>
    call.action === 'PutRecord' && call.body.includes('"ruled"') ? reply(500, { __type: 'Down' }) : forward();
  await sendSamples(await site.stack.gatewayFor('ruled'), emergencySamples(), {
    publishesPerSecond: Number.POSITIVE_INFINITY,
  });
  await site.stack.idle();
  const [first] = await site.json('quarantine', 'list');
  expect(first).toMatchObject({ source: 'rule', patientIds: ['ruled'], reason: expect.stringContaining('Down') });
  expect((await show(first.id)).batches[0].receivedAt).toBe(Number(/\/(\d+)-/.exec(first.id)[1]));
  expect(texts()).toEqual([]);

  await site.ok('quarantine', 'redrive', '--all');
  await site.stack.idle();
  expect(texts()).toEqual([expect.stringContaining('HIGH alarm: ruled')]);
  expect(keys()).toEqual([]);
});

it('leaves what would be refused again, until it is mended', async () => {
  await publishRaw(site.stack, 'bad', '{"oops');
  const [id] = keys();
  await publishRaw(site.stack, 'clock', batchText({ start: Date.UTC(2161, 0) }));
  await store('state/bad/1.json', JSON.stringify({ version: 1, reason: 'Damaged.', data: '' }));
  await store('stray', 'text');
  const sent = watchStream();
  const { stderr } = await site.ok('quarantine', 'redrive', '--all');
  for (const part of [/refused again.*JSON/, /refused again.*clock/, /Left state/, /Redriven: 0. Left: 4/])
    expect(stderr).toMatch(part);
  expect((await site.run('quarantine', 'redrive', id)).status).toBe(1);

  const [before] = (await show(id)).batches;
  expect(before.payload).toBe('{"oops');
  const file = join(scratchFolder(), 'batch.json');
  writeFileSync(file, '[]');
  expect(await site.refusal('quarantine', 'redrive', id, '--from', file)).toContain('would be refused too');
  const batch = batchText();
  writeFileSync(file, batch);
  await site.ok('quarantine', 'redrive', id, '--from', file);
  expect(sent).toEqual([{ ...before, PartitionKey: 'bad', payload: base64(batch) }]);
  expect(keys()).toHaveLength(3);
  expect(await site.refusal('quarantine', 'show', id)).toContain('There is no entry');
  expect(await site.refusal('quarantine', 'redrive')).toContain('--all');
});

it("redrives or erases one patient's share of Lambda's failures, in order, and loses none to a full stream", async () => {
  await store('aws/lambda/m/one', streamFailure(['a', 3], ['b', 4], ['c', 5]));
  await store('aws/lambda/m/two', streamFailure(['a', 1], ['a', 2]));
  watchStream(() => true);
  expect(await site.refusal('quarantine', 'redrive', 'aws/lambda/m/two')).toContain('ProvisionedThroughput');
  expect(keys()).toHaveLength(2);

  let count = 0;
  const sent = watchStream(() => count++ % 2 === 0);
  await site.ok('quarantine', 'redrive', '--all', '--patient', 'a');
  expect(sent.map(({ PartitionKey, receivedAt }) => PartitionKey + receivedAt)).toEqual(['a1', 'a2', 'a3']);
  await site.ok('patient', 'remove', 'b', '--yes');
  expect(keys()).toEqual(['aws/lambda/m/one']);
  expect(await show(keys()[0])).toMatchObject({ source: 'stream', patientIds: ['c'], batches: [{ receivedAt: 5 }] });
});

it('lists dead letters without hiding them, and returns each to its own queue', async () => {
  const { DeadLetterQueueUrl: QueueUrl, UrgentQueueUrl, RoutineQueueUrl } = site.stack.outputs;
  const event = {
    ...{ id: 'e1', episodeId: 'a'.repeat(20), patientId: 'dead', kind: 'emergency', change: 'opened' },
    ...{ priority: 'high', time: new Date().toISOString(), signals: ['hr'], reason: 'Fast.' },
  };
  const closes = Array.from({ length: 11 }, (_, i) => encodeJob({ type: 'close', episodeId: `e${i}`, reason: '' }));
  const alarm = encodeJob({ type: 'event', event });
  for (const MessageBody of [alarm, 'junk', ...closes])
    await new SQSClient(site.stack.clientConfig).send(new SendMessageCommand({ QueueUrl, MessageBody }));
  const queued = new Map();
  site.stack.events.on('queued', ({ queueUrl, body }) => queued.set(body, queueUrl));

  const listed = await site.json('quarantine', 'list');
  expect(listed).toHaveLength(13);
  const { id, at } = listed.find(({ patientIds }) => patientIds[0] === 'dead');
  expect(at).toBeGreaterThanOrEqual(Date.parse(event.time));
  expect((await show(id)).stored).toBe(alarm);
  expect((await site.ok('quarantine', 'redrive', '--all')).stderr).toContain('Redriven: 12. Left: 1.');
  await site.stack.idle();
  expect([queued.get(alarm), queued.get(closes[0])]).toEqual([UrgentQueueUrl, RoutineQueueUrl]);
  expect(texts().at(-1)).toContain('HIGH alarm: dead');
  expect(site.stack.peek(QueueUrl)).toEqual(['junk']);
});
