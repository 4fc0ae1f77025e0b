// The gateway's side of an upload, on a virtual clock.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { parseSettings } from '../../../lib/detect/settings.js';
import { Gateway, httpsTransport, memoryStorage, UploadError } from '../../../lib/gateway/index.js';
import { sampleCount } from '../../../lib/vitals/batch.js';
import { parseMessage } from '../../../lib/vitals/parse-message.js';
import { START } from '../../support/samples.js';
import { course, timeOf } from '../../support/virtual/body.js';

beforeEach(() => vi.useFakeTimers({ now: START }));
afterEach(() => vi.useRealTimers().unstubAllGlobals());
const until = (time: string) => vi.advanceTimersByTimeAsync(timeOf(time) - Date.now());

function phone({ preset = 'home', storage = memoryStorage(), read = undefined } = {}) {
  const cloud = { sent: [], receipt: {}, failure: undefined };
  const [events, errors] = [[], []];
  const send = async (text) => {
    const message = parseMessage(text);
    if (cloud.failure) throw cloud.failure;
    if (message.memo || sampleCount(message.batch) > 0) cloud.sent.push({ at: Date.now(), ...message });
    return { receivedAt: Date.now(), settingsTag: 'tag', ...cloud.receipt };
  };
  const options = {
    storage,
    transport: { send },
    onEvent: (event) => events.push(event),
    onError: (error) => errors.push(error),
  };
  const gateway = Gateway.open({ version: 1, patientId: 'p', settings: { preset } }, options);
  const timer = read && setInterval(() => gateway.add(read(Date.now())), 1000);
  const countIn = (from: string, to: string) =>
    cloud.sent.filter(({ at }) => at > timeOf(from) && at <= timeOf(to)).length;
  const order = () =>
    cloud.sent
      .map(({ memo }) => memo?.memo ?? 'batch')
      .filter((kind, i, all) => kind !== 'batch' || all[i - 1] !== kind);
  const close = () => {
    clearInterval(timer);
    void gateway.close(0);
    return vi.advanceTimersByTimeAsync(1);
  };
  return { gateway, cloud, events, errors, countIn, order, close };
}

it('at home sends every two minutes, at once for an event, and every five seconds until the alarm clears', async () => {
  const { cloud, events, countIn } = phone({ read: course({ '00:20': { spo2: 72 }, '00:30': {} }) });
  await until('01:00:30');
  expect(events.map(({ change }) => change)).toEqual(['opened', 'cleared']);
  expect([countIn('00:00:30', '00:20:30'), countIn('00:25', '00:30'), countIn('00:40:30', '01:00:30')]).toEqual([
    10, 60, 10,
  ]);
  for (const { time } of events)
    expect(cloud.sent.find(({ at }) => at >= Date.parse(time)).at - Date.parse(time)).toBeLessThan(50);
});

it('in hospital sends every 30 seconds, alarm or not', async () => {
  const { countIn, events } = phone({ preset: 'hospital', read: course({ '00:10': { spo2: 72 } }) });
  await until('00:20');
  expect([events.length > 0, countIn('00:05', '00:10'), countIn('00:15', '00:20')]).toEqual([true, 10, 10]);
});

it('sends often for an alarm that only the cloud has', async () => {
  const { gateway, cloud, countIn } = phone({ read: course() });
  await until('00:02:30');
  cloud.receipt = { alarm: 'medium' };
  gateway.refresh();
  await until('00:03:30');
  expect(countIn('00:02:30', '00:03:30')).toBeGreaterThan(10);
});

it("takes the reply's settings, keeps them through a restart with no network, and survives ones that it doesn't know", async () => {
  const storage = memoryStorage();
  const read = course({ '00:00': { spo2: 78 } });
  const first = phone({ storage });
  const limits = Object.fromEntries(['spo2Low', 'spo2Severe', 'spo2Critical'].map((name) => [name, { limit: 70 }]));
  first.cloud.receipt = { settings: parseSettings({ limits }) };
  await until('00:01');
  first.cloud.receipt = { settings: { fromALaterRelease: 1 } };
  first.gateway.refresh();
  await until('00:02');
  await first.close();
  expect(first.errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('keeps the settings that it had'),
  ]);
  const [second, untold] = [phone({ storage, read }), phone({ read })];
  second.cloud.failure = new Error('offline');
  await until('00:10');
  expect([second.events.length, untold.events[0].priority, second.gateway.status.calmMs]).toEqual([0, 'high', 30_000]);
});

it('sends a call for help ahead of a backlog, without waiting for its next try, and other memos in their places', async () => {
  const { gateway, cloud, order } = phone({ read: course() });
  cloud.failure = new Error('offline');
  await until('01:00');
  gateway.reportBattery('phone', 9);
  await until('02:00');
  cloud.failure = undefined;
  gateway.callForHelp();
  gateway.callForHelp();
  expect(gateway.status.call).toBe('waiting');
  await vi.advanceTimersByTimeAsync(1);
  expect([cloud.sent[0].memo.memo, gateway.status.call]).toEqual(['help', 'sent']);
  await until('02:01');
  expect(order()).toEqual(['help', 'batch', 'battery', 'batch']);
  const sequences = cloud.sent.flatMap(({ batch }) => batch?.sequence ?? []);
  expect(sequences).toEqual([...sequences.keys()]);
});

it('keeps a call for help through a restart, and through a spool that overflows', async () => {
  const storage = memoryStorage();
  const transport = { send: () => Promise.reject(new Error('offline')) };
  const gateway = Gateway.open(
    { version: 1, patientId: 'p' },
    { storage, transport, maxSpoolBytes: 1, onError() {}, onDrop() {} },
  );
  gateway.callForHelp();
  for (let i = 0; i < 2000; i++) gateway.add({ hr: 70 + (i % 3) }, START + i * 1000);
  const { order } = phone({ storage });
  await until('00:01');
  expect(order()).toEqual(['help', 'batch']);
});

it("says when a call was uploaded but isn't open, through a restart, until a receipt shows it", async () => {
  const storage = memoryStorage();
  const first = phone({ storage });
  first.gateway.callForHelp();
  await until('00:01');
  await first.close();
  const { gateway, cloud } = phone({ storage });
  const stages = [];
  for (const receipt of [{}, { isCallOpen: true }, {}]) {
    cloud.receipt = receipt;
    gateway.refresh();
    await vi.advanceTimersByTimeAsync(600_000);
    stages.push(gateway.status.call);
  }
  expect(stages).toEqual(['unconfirmed', 'open', undefined]);
});

it('ends its pause when its detector sees a danger, and refuses one in an alarm or a call', async () => {
  const { gateway, order } = phone({ read: course({ '00:10': { spo2: 72 } }) });
  await until('00:05');
  expect([gateway.pause(60), gateway.status.pausedUntil]).toEqual([true, timeOf('01:05')]);
  await until('00:15');
  expect([gateway.status.pausedUntil, gateway.pause(60)]).toEqual([undefined, false]);
  expect(order()).toEqual(['batch', 'pause', 'batch', 'resume', 'batch']);
  const caller = phone().gateway;
  caller.callForHelp();
  expect(caller.pause(60)).toBe(false);
  expect(() => caller.pause(121)).toThrow('"minutes" must be a whole number from 1 to 120');
});

it('reports a battery when it turns low and when it is charged, not at every level', async () => {
  const { gateway, cloud } = phone();
  for (const percent of [60, 40, 15, 14, 20, 12, 29, 30, 90]) gateway.reportBattery('oximeter', percent);
  await until('00:01');
  expect(cloud.sent.map(({ memo }) => memo.percent)).toEqual([60, 15, 30]);
});

it('waits as long as a 429 asks, keeps its spool when revoked, and drops only what is refused as bad', async () => {
  const { gateway, cloud, errors } = phone();
  const attempt = async (failure, until: number) => {
    cloud.failure = failure;
    gateway.add({ hr: 70 });
    void gateway.flush(0);
    await vi.advanceTimersByTimeAsync(100);
    cloud.failure = undefined;
    await vi.advanceTimersByTimeAsync(until);
  };
  await until('00:01');
  await attempt(new UploadError('Too much.', 429, 9000), 8800);
  expect(cloud.sent).toEqual([]);
  await until('00:02');
  await attempt(new UploadError('Revoked.', 401), 0);
  expect([gateway.status.isRevoked, gateway.backlog.samples]).toEqual([true, 1]);
  await until('00:03');
  await attempt(new UploadError('Bad.', 400), 60_000);
  expect([cloud.sent.length, gateway.backlog.samples, errors.at(-1).message]).toEqual([2, 0, 'Bad.']);
});

it.each([200, 400, 401])("takes a captive portal's %i for no answer", async (status) => {
  vi.stubGlobal('fetch', async () => new Response('<html>', { status }));
  await expect(httpsTransport({ url: 'https://example.com/upload', token: 'a' }).send('{}')).rejects.toMatchObject({
    status: 0,
  });
});

it('refuses to send a token in the clear', () => {
  const config = { version: 1, patientId: 'p', token: 'a', url: 'http://example.com/upload' };
  expect(() => Gateway.open(config, { storage: memoryStorage() })).toThrow('"url" must be an https:// address');
});
