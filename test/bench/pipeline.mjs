// The local stack under load, from the gateways' publishes to SNS's.
import { setTimeout as sleep } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import { startLocalStack } from '../../dist/infra/local/stack.js';
import { initialState, step } from '../../dist/lib/alarms/step.js';
import { concurrently } from '../../dist/lib/concurrently.js';
import { parseSettings } from '../../dist/lib/detect/settings.js';
import { simulatePatient } from '../../dist/lib/simulate/patient.js';
import { batchOf } from '../../dist/lib/vitals/batch.js';
import { uploadTopic } from '../../dist/lib/vitals/upload.js';
import { amount, median } from './measure.mjs';

const PATIENTS = 3000;
const BATCH_MS = 30_000;
/** The first round admits the patients, and the four after it are the two minutes that are measured. */
const ROUNDS = 5;
/** One patient in ten has an emergency in those two minutes, which is far more than a real ward has. */
const ILL_EVERY = 10;

/** Not the event's id, which changes when the cloud corrects the scripts' clocks. */
const keyOf = ({ patientId, kind, change }) => `${patientId} ${kind} ${change}`;

function scriptOf(i, start) {
  const events =
    i % ILL_EVERY === 0 ? [{ scenario: 'tachyarrhythmia', atSeconds: 32 + 30 * ((i / ILL_EVERY) % 4) }] : [];
  const samples = [...simulatePatient({ seed: i, kit: 'icu', start, seconds: ROUNDS * 30, events })];
  const settings = parseSettings();
  const state = initialState(`p${i}`, settings);
  return Array.from({ length: ROUNDS }, (_, n) => {
    const own = samples.slice(n * 30, n * 30 + 30);
    return {
      payload: JSON.stringify(batchOf(own, n)),
      eventKeys: own.flatMap((sample) => step(settings, state, sample)).map(keyOf),
    };
  });
}

export async function pipelineLoad() {
  const calls = { isCounted: false, GetItem: 0, PutItem: 0 };
  let [batchCount, patientsTable] = [0, ''];
  const intercept = (call, forward) => {
    if (calls.isCounted && call.caller === 'detect' && call.body.includes(patientsTable)) calls[call.action]++;
    return forward();
  };
  const stack = await startLocalStack({ intercept });
  patientsTable = stack.outputs.PatientsTable;
  const gateways = [];
  try {
    const [sentAt, latencies] = [new Map(), []];
    stack.events.on('log', ({ source, line }) => {
      if (source === 'detect' && line.includes('"_aws"')) batchCount += JSON.parse(line).Batches ?? 0;
    });
    stack.events.on('publish', ({ topicArn, message }) => {
      if (topicArn === stack.outputs.EventsTopicArn)
        latencies.push(performance.now() - sentAt.get(keyOf(JSON.parse(message))));
    });
    const start = Date.now() - 60_000;
    await concurrently(Array(PATIENTS).keys(), 20, async (i) => {
      const { url, ruleName, patientId, ...identity } = await stack.gatewayFor(`p${i}`);
      const client = await connectAsync(url, { ...identity, reconnectPeriod: 0, keepalive: 600 });
      gateways.push({ client, topic: uploadTopic(ruleName, patientId), script: scriptOf(i, start) });
    });

    const begin = performance.now();
    for (let n = 0; n < ROUNDS; n++) {
      calls.isCounted = n > 1;
      for (const [i, { client, topic, script }] of gateways.entries()) {
        // Latency counts from when the batch was due, so a load generator that falls behind hides nothing.
        const dueAt = begin + (n + i / PATIENTS) * BATCH_MS;
        if (dueAt > performance.now()) await sleep(dueAt - performance.now());
        for (const key of script[n].eventKeys) sentAt.set(key, dueAt);
        client.publish(topic, script[n].payload, { qos: 1 });
      }
    }
    await sleep(1000);
    await stack.idle();

    const sorted = latencies.toSorted((a, b) => a - b).map(Math.round);
    const quarter = latencies.length >> 2;
    const [early, late] = [latencies.slice(0, quarter), latencies.slice(-quarter)].map((part) =>
      Math.round(median(part)),
    );
    const counted = gateways.flatMap(({ script }) => script.slice(2));
    const withEvents = counted.filter(({ eventKeys }) => eventKeys.length > 0).length;
    const perBatch = (count) => Number((count / counted.length).toFixed(2));
    return [
      amount(
        'gateway to SNS at 3,000 patients, p99',
        sorted[Math.ceil(sorted.length * 0.99) - 1],
        'ms',
        1000,
        `median ${median(sorted)} ms, of ${sorted.length} events`,
      ),
      amount('growth in median lag, last 30 s over first', late - early, 'ms', 100, `${late} ms against ${early} ms`),
      amount(
        'batches and events lost',
        PATIENTS * ROUNDS - batchCount + sentAt.size - latencies.length,
        '',
        0,
        `of ${PATIENTS * ROUNDS} and ${sentAt.size}`,
      ),
      amount(
        'DynamoDB writes per batch under that load',
        perBatch(calls.PutItem - withEvents),
        '',
        1,
        'one more with events',
      ),
      amount(
        'DynamoDB reads per batch under that load',
        perBatch(calls.GetItem),
        '',
        undefined,
        'when containers swap shards',
      ),
    ];
  } finally {
    for (const { client } of gateways) client.end(true);
    await stack.stop();
  }
}

/** The real bundle, in one warm container. */
export async function steadyCalls() {
  let calls = [];
  const intercept = (call, forward) => {
    if (call.caller === 'detect') calls.push(call);
    return forward();
  };
  const stack = await startLocalStack({ intercept, schedules: false });
  try {
    const start = Date.now() - 150_000;
    const scripts = Array.from({ length: 100 }, (_, i) => scriptOf(1 + i * ILL_EVERY, start));
    for (let n = 0; n < ROUNDS; n++) {
      if (n === 1) calls = [];
      const upload = (script, i) => ({
        payload: btoa(script[n].payload),
        patientId: `p${i}`,
        gatewayId: 'g',
        receivedAt: Date.now(),
      });
      await stack.invoke('detect', {
        Records: scripts.map((script, i) => ({
          kinesis: { sequenceNumber: `${i}`, data: btoa(JSON.stringify(upload(script, i))) },
        })),
      });
    }
    const perBatch = (own) => own.length / (scripts.length * (ROUNDS - 1));
    const isWrite = ({ action, body }) => action === 'PutItem' && body.includes(stack.outputs.PatientsTable);
    return [
      amount('DynamoDB writes per batch, warm', perBatch(calls.filter(isWrite)), '', 1, 'to a table with no index'),
      amount('reads and all other calls per batch, warm', perBatch(calls.filter((call) => !isWrite(call))), '', 0),
    ];
  } finally {
    await stack.stop();
  }
}
