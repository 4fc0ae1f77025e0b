import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { S3 } from '@aws-sdk/client-s3';
import { expect, it } from 'vitest';
import { DurableMap } from '../../../infra/local/durable-map.js';
import { sendSamples } from '../../../lib/gateway/node/send-samples.js';
import { sampleOf } from '../../../lib/vitals/sample.js';
import { scratchFolder } from '../../support/command.js';
import { smallAssembly, startForTest } from '../../support/small-stack.js';

const ingest = (Sql = 'SELECT topic(2) AS patientId') => ({
  Stream: { Type: 'AWS::Kinesis::Stream' },
  Bucket: { Type: 'AWS::S3::Bucket' },
  GatewayPolicy: {
    Type: 'AWS::IoT::Policy',
    Properties: {
      PolicyDocument: {
        Version: '2012-10-17',
        Statement: ['iot:Connect', 'iot:Publish'].map((Action) => ({ Effect: 'Allow', Action, Resource: '*' })),
      },
    },
  },
  RuleName: {
    Type: 'AWS::IoT::TopicRule',
    Properties: {
      RuleName: 'ward',
      TopicRulePayload: {
        Sql,
        AwsIotSqlVersion: '2016-03-23',
        Actions: [{ Kinesis: { StreamName: { Ref: 'Stream' }, PartitionKey: `\${topic(2)}` } }],
        ErrorAction: { S3: { BucketName: { Ref: 'Bucket' }, Key: `rule/\${topic(2)}` } },
      },
    },
  },
});

it.each([
  [{ Cache: { Type: 'AWS::ElastiCache::CacheCluster' } }, 'knows no AWS::ElastiCache::CacheCluster'],
  [{ Queue: { Type: 'AWS::SQS::Queue', Properties: { QueueName: { 'Fn::ImportValue': 'x' } } } }, 'Fn::ImportValue'],
  [ingest("SELECT topic(2) AS id FROM 'a/+' WHERE hr > 0"), 'IoT SQL'],
  [ingest('SELECT *'), 'IoT SQL: *'],
])('refuses a template that it would misread (%#)', async (resources, reason) => {
  await expect(startForTest({ assembly: smallAssembly(resources) })).rejects.toThrow(reason);
});

it('refuses a folder or port that another stack has, and frees the folder on failure', async () => {
  const [assembly, dataFolder, other] = [smallAssembly({}), scratchFolder(), scratchFolder()];
  const { mqttUrl } = await startForTest({ assembly, dataFolder });
  await expect(startForTest({ assembly, dataFolder })).rejects.toThrow('Another local stack');
  const mqttPort = Number(new URL(mqttUrl).port);
  await expect(startForTest({ assembly, dataFolder: other, mqttPort })).rejects.toThrow(`port ${mqttPort}`);
  await startForTest({ assembly, dataFolder: other });
});

it('gives a function only its own environment, and replaces a container that times out', async () => {
  const handler = '({ spin }, context) => { while (spin); return [process.env, context.getRemainingTimeInMillis()]; }';
  const stack = await startForTest({ assembly: smallAssembly({}, handler) });
  await expect(stack.invoke('probe', { spin: true })).rejects.toThrow('timed out after 1 seconds');
  const [environment, remainingMs] = await stack.invoke('probe', {});
  expect(environment).toMatchObject({
    GREETING: 'hello',
    AWS_ACCESS_KEY_ID: 'probe',
    AWS_ENDPOINT_URL: stack.endpoint,
  });
  expect(environment).not.toHaveProperty('PATH');
  expect(remainingMs).toBeLessThanOrEqual(1000);
});

it("runs the rule's error action when the stream refuses a message", async () => {
  const intercept = async (call, forward) =>
    call.caller === 'iot-rule' && call.action === 'PutRecord' ? { status: 500, headers: {}, body: '{}' } : forward();
  const stack = await startForTest({ assembly: smallAssembly(ingest()), intercept });
  await sendSamples(await stack.gatewayFor('bed-1'), [sampleOf(1000, { hr: 70 })], {
    publishesPerSecond: Number.POSITIVE_INFINITY,
  });
  const { Body } = await new S3(stack.clientConfig).getObject({ Bucket: stack.outputs.Bucket, Key: 'rule/bed-1' });
  const { base64OriginalPayload } = JSON.parse(await Body.transformToString());
  expect(JSON.parse(atob(base64OriginalPayload)).signals).toEqual({ hr: [70] });
});

it('fails an upload when the stack stops under it', async () => {
  const stack = await startForTest({ assembly: smallAssembly(ingest()) });
  const credentials = await stack.gatewayFor('bed-1');
  const samples = Array.from({ length: 5000 }, (_, i) => sampleOf(i * 30_000, { hr: 70 }));
  const onProgress = (count) => count === 100 && stack.stop();
  await expect(sendSamples(credentials, samples, { onProgress })).rejects.toThrow("Can't connect");
});

it('stores, pages and deletes objects', async () => {
  const stack = await startForTest({ assembly: smallAssembly({ Bucket: { Type: 'AWS::S3::Bucket' } }) });
  const [s3, Bucket] = [new S3(stack.clientConfig), stack.outputs.Bucket];
  for (const Key of ['a/1 <é>', 'a/2', 'b']) await s3.putObject({ Bucket, Key, Body: Key });
  const first = await s3.listObjectsV2({ Bucket, Prefix: 'a/', MaxKeys: 1 });
  expect(first).toMatchObject({ IsTruncated: true, Contents: [{ Key: 'a/1 <é>', Size: 8 }] });
  const second = await s3.listObjectsV2({ Bucket, Prefix: 'a/', ContinuationToken: first.NextContinuationToken });
  expect(second).toMatchObject({ IsTruncated: false, Contents: [{ Key: 'a/2' }] });
  await s3.deleteObject({ Bucket, Key: 'b' });
  await expect(s3.getObject({ Bucket, Key: 'b' })).rejects.toHaveProperty('name', 'NoSuchKey');
});

it('reads a journal whose last write was cut short', () => {
  const path = join(scratchFolder(), 'map.jsonl');
  new DurableMap(path).set('a', 1);
  appendFileSync(path, '["b",');
  new DurableMap(path).set('c', 3);
  expect(Object.fromEntries(new DurableMap(path).entries())).toEqual({ a: 1, c: 3 });
});
