import { randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openCare } from '../../lib/aws/care.js';
import { Gateway, memoryStorage } from '../../lib/gateway/index.js';
import { Random } from '../../lib/simulate/random.js';
import { batchOf, samplesOf } from '../../lib/vitals/batch.js';
import { readingsOf } from '../../lib/vitals/sample.js';
import { administeredStack } from '../support/administered.js';
import { scratchFolder } from '../support/command.js';
import { httpsGatewayFor, post } from '../support/https-gateway.js';
import { batchText } from '../support/raw-upload.js';
import { emergencySamples } from '../support/ward-samples.js';

const site = administeredStack();
const REFUSED = { status: 400, headers: {}, body: '{"__type":"InjectedFault"}' };

/** Adds a patient with a gateway, and watches what reaches the stream. */
async function admit(id: string, profile = {}) {
  const care = openCare(site.stack.clientConfig, site.stack.outputs);
  onTestFinished(care.destroy);
  await care.roster.add(id, profile);
  const streamed = [];
  const written = [];
  site.intercept = (call, forward) => {
    if (call.action === 'PutRecord') streamed.push(JSON.parse(atob(JSON.parse(call.body).Data)));
    written.push(call.body.toString());
    return forward();
  };
  return { care, streamed, written, gateway: await httpsGatewayFor(care, site.stack.outputs, id) };
}

it('issues a token that is stored only as a hash, raises an alarm, and stops when it is revoked', async () => {
  const { care, written } = await admit('ill');
  const path = (await site.ok('gateway', 'add', 'ill', '--https', '--out', scratchFolder())).stdout.trim();
  const config = JSON.parse(readFileSync(path, 'utf8'));
  expect(statSync(path).mode & 0o777).toBe(0o600);
  const first = await post(config, JSON.stringify(batchOf(emergencySamples(), 0)));
  expect(first).toMatchObject({ status: 202, body: { settings: { preset: 'hospital' } } });
  await vi.waitFor(
    () =>
      expect(
        site.stack
          .inbox()
          .map(({ text }) => text)
          .join(),
      ).toContain('HIGH alarm: ill'),
    20_000,
  );
  expect(written.join()).not.toContain(config.token.split('.')[1]);

  const again = { ...config, url: `${config.url}?settings=${first.body.settingsTag}` };
  const empty = batchText({ signals: {} });
  expect((await post(again, empty)).body).toEqual({
    receivedAt: expect.any(Number),
    checkedSequence: 0,
    alarm: 'high',
    settingsTag: first.body.settingsTag,
  });
  await care.roster.set('ill', () => ({ settings: { preset: 'home' } }));
  expect((await post(again, empty)).body.settings.preset).toBe('home');

  const { name } = (await site.json('gateway', 'list', 'ill')).find(({ name }) => path.includes(name));
  await site.ok('gateway', 'revoke', name);
  expect((await post(config, batchText())).status).toBe(401);
});

it("lets a token write for its own patient only, and read nothing but that patient's settings and standing", async () => {
  const { care, gateway: other } = await admit('other');
  const { gateway, streamed } = await admit('own', { name: 'Test Patient Quillfeather' });
  const [id, secret] = gateway.token.split('.');
  for (const token of [
    '',
    id,
    `${id}.${'a'.repeat(43)}`,
    `${other.token.split('.')[0]}.${secret}`,
    `${gateway.token}x`,
  ])
    expect((await post({ ...gateway, token }, batchText())).status, token).toBe(401);
  expect((await post(gateway, batchText({ patientId: 'other' }))).status).toBe(400);
  expect(streamed).toEqual([]);
  const { body } = await post({ ...gateway, url: `${gateway.url}?patientId=other` }, batchText());
  expect(streamed.map(({ patientId }) => patientId)).toEqual(['own']);
  expect(Object.keys(body).filter((key) => key !== 'checkedSequence')).toEqual([
    'receivedAt',
    'settings',
    'settingsTag',
  ]);

  const headers = { authorization: `Bearer ${gateway.token}` };
  const statusOf = async (path: string, init = {}) =>
    (await fetch(new URL(path, gateway.url), { headers, ...init })).status;
  const asked = [
    statusOf('/api/ward'),
    statusOf('/api/episode'),
    statusOf('/api/episode/helped', { method: 'POST' }),
    statusOf('/upload'),
  ];
  asked.push(statusOf('/enrol', { method: 'POST', body: JSON.stringify({ secret }) }));
  expect(await Promise.all(asked)).toEqual([401, 401, 401, 405, 401]);
  await site.ok('patient', 'remove', 'own', '--yes');
  await care.roster.add('own', {});
  expect((await post(gateway, batchText())).status).toBe(401);
});

it('gives a bad message 400 with its reason, and a batch that it can partly use 202 with a warning', async () => {
  const { gateway, streamed } = await admit('careless');
  const memo = (fields) => JSON.stringify({ version: 1, time: 0, ...fields });
  for (const [text, reason] of [
    ['', 'not JSON'],
    [batchText({ signals: { hr: ['70'] } }), '"signals.hr[0]" must be a number'],
    [batchText({ signals: { heartRate: [70] } }), 'Unknown signal "heartRate"'],
    [' '.repeat(140_000), 'over 131072 bytes'],
    [memo({ memo: 'shout' }), 'The memo\'s "memo" must be one of help'],
    [memo({ memo: 'pause', minutes: 9999 }), '"minutes" must be a whole number from 1 to 120.'],
    [memo({ memo: 'help', patientId: 'other' }), '"patientId" is missing or unknown'],
    [memo({ memo: 'stored', readings: { hr: '71' } }), '"readings.hr" must be a number or null.'],
  ])
    expect(await post(gateway, text)).toMatchObject({ status: 400, body: { error: expect.stringContaining(reason) } });
  expect(streamed).toEqual([]);
  const seconds = await post(gateway, batchText({ start: Math.round(Date.now() / 1000) }));
  expect(seconds).toMatchObject({ status: 202, body: { warning: expect.stringContaining('behind') } });
});

it("gives a flood 429, and still takes that patient's call for help and everyone else's batches", async () => {
  const { gateway: calm } = await admit('calm');
  const { gateway, streamed } = await admit('flood');
  const heavy = batchText().padEnd(20_000);
  const replies = await Promise.all(Array.from({ length: 80 }, () => post(gateway, heavy)));
  const refused = replies.filter(({ status }) => status === 429);
  expect(refused.length).toBeGreaterThanOrEqual(20);
  expect(streamed.length + refused.length).toBe(80);
  for (const { retryAfter } of refused) expect(retryAfter).toMatch(/^([1-9]|10)$/);
  const call = JSON.stringify({ version: 1, memo: 'help', time: Date.now() });
  expect([(await post(gateway, call)).status, (await post(calm, heavy)).status]).toEqual([202, 202]);
});

it('says 202 only for what the stream has, so that a gateway loses no sample whatever call fails', async () => {
  const { gateway: config } = await admit('unlucky');
  const [random, batches, failed] = [new Random(3), new Map(), new Set()];
  site.intercept = async (call, forward) => {
    const isFault = call.caller === 'upload' && random.next() < 0.15;
    if (isFault) failed.add(`${call.action} ${/Patients|Gateways|$/.exec(call.body)}`);
    if (isFault && random.next() < 0.5) return REFUSED;
    const reply = await forward();
    if (call.action === 'PutRecord') {
      const batch = JSON.parse(atob(JSON.parse(atob(JSON.parse(call.body).Data)).payload));
      batches.set(batch.sequence, batch);
    }
    return isFault ? REFUSED : reply;
  };
  const gateway = Gateway.open(config, { storage: memoryStorage(), onError() {} });
  onTestFinished(() => gateway.close(0));
  const samples = emergencySamples();
  const hurry = setInterval(() => gateway.refresh(), 20);
  for (const [i, { time, values }] of samples.entries()) {
    gateway.add(readingsOf(values), time);
    if (i % 25 === 0) await gateway.flush();
  }
  expect(await gateway.close(30_000).finally(() => clearInterval(hurry))).toEqual({ batches: 0, samples: 0 });
  expect([...batches.values()].flatMap(samplesOf)).toEqual(samples);
  expect([...failed].sort()).toEqual(['GetItem Gateways', 'GetItem Patients', 'PutRecord ', 'UpdateItem Gateways']);
});

it('enrols one phone with a link, again if the reply was lost, and none once it has expired', async () => {
  const { care, gateway } = await admit('phone');
  const { stdout, stderr } = await site.ok('gateway', 'add', 'phone', '--phone');
  expect(stderr).toMatch(/([█▀▄ ]{40,}\n){20}/);
  const link = { url: new URL('/enrol', stdout).href, token: new URL(stdout).hash.slice(1) };
  expect((await post({ ...gateway, token: link.token }, batchText())).status).toBe(401);
  const bodies = [1, 2, 3].map(() => JSON.stringify({ secret: randomBytes(32).toString('base64url') }));
  const replies = await Promise.all(bodies.map((body) => post(link, body)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
  const winner = replies.findIndex(({ status }) => status === 200);
  expect(await post(link, bodies[winner])).toEqual(replies[winner]);
  expect((await post({ ...gateway, token: replies[winner].body.token }, batchText())).status).toBe(202);

  await care.gateways.change(link.token.split('.')[0], (record) => ({
    ...record,
    tokenHash: undefined,
    invitation: { ...record.invitation, until: Date.now() },
  }));
  expect((await post(link, bodies[0])).status).toBe(401);
});
