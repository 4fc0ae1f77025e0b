// Nights with two gateways, wrong clocks, and batches that don't come as they should.
import { expect, it } from 'vitest';
import { batchOf } from '../../lib/vitals/batch.js';
import { sampleOf } from '../../lib/vitals/sample.js';
import { eventsOf, recordingOf, START } from '../support/samples.js';
import { beating, course, timeOf, well } from '../support/virtual/body.js';
import { night } from '../support/virtual/night.js';

const MINUTE = 60_000;
const NORMAL = { nibpSys: 122, nibpDia: 78 };
const LOW = { nibpSys: 70, nibpDia: 43 };
const hubOf = (clockMs: number) => ({ name: 'hub', everySeconds: 300, clockMs, firstAt: START + 77_000 });

it.each([0, 4 * MINUTE, -45_000, -20 * MINUTE])(
  "a wearable reads SpO2 86 beside a cuff's hub whose clock is %d ms out",
  async (clockMs) => {
    const ward = await night();
    ward.gateway(course({ '00:10': { spo2: 86 }, '02:10': {} }), { everySeconds: 5 });
    ward.gateway(() => ({ ...NORMAL, pulse: 72 }), hubOf(clockMs));
    await ward.until('02:30');
    expect(ward.changes()).toEqual(['00:12 opened medium', '00:20 escalated high', '02:15 cleared high']);
    expect(ward.cloud.events).toHaveLength(3);
  },
);

it.each([0, -45_000, 4 * MINUTE])(
  'a cuff reads 70/43, six normal readings, and 70/43 again, on a hub %d ms out',
  async (clockMs) => {
    const ward = await night();
    ward.gateway(course(), { everySeconds: 5 });
    const isLow = (time) => (time >= timeOf('00:30') && time < timeOf('00:35')) || time >= timeOf('02:30');
    ward.gateway((time) => (isLow(time) ? LOW : time < timeOf('01:05') ? NORMAL : undefined), hubOf(clockMs));
    await ward.until('00:33');
    await ward.take();
    await ward.until('02:33');
    expect(ward.texts()).toEqual(['00:31 HIGH alarm: Bed 1', '00:41 all clear: Bed 1', '02:31 HIGH alarm: Bed 1']);
  },
);

it("the wearable dies, and the hub's cuff goes on counting a pulse: that is still silence", async () => {
  const ward = await night();
  ward.gateway((time) => (time < timeOf('00:10') ? well(time) : undefined));
  ward.gateway(() => ({ ...NORMAL, pulse: 72 }), hubOf(0));
  await ward.until('01:00');
  expect(ward.changes('no-data')).toEqual(['00:14 opened low', '00:24 escalated low']);
});

it("the wearable is offline for an hour while the hub goes on: its backlog gets the whole detector's care", async () => {
  const ward = await night();
  const phone = ward.gateway(course({ '00:30': { spo2: 86 }, '00:50': {} }), { everySeconds: 5 });
  ward.gateway(() => NORMAL, hubOf(0));
  await ward.until('00:10');
  phone.goOffline();
  await ward.until('01:10');
  phone.goOnline();
  await ward.until('01:15');
  expect(ward.changes()).toEqual(['00:32 opened medium', '00:40 escalated high', '00:55 cleared high']);
});

it.each([0, 4 * MINUTE, -4 * MINUTE])(
  'an ECG and an oximeter stream through two gateways, %d ms apart, as if through one',
  async (clockMs) => {
    const body = course({
      '00:10': (time) => ({ hr: beating(144, time).hr }),
      '00:20': {},
      '00:40': { spo2: 86 },
      '01:00': {},
    });
    const ward = await night();
    ward.gateway((time) => ({ ...body(time), pulse: undefined, spo2: undefined }));
    ward.gateway((time) => ({ ...body(time), hr: undefined, resp: undefined }), {
      name: 'ring',
      clockMs,
      firstAt: START + 14_000,
    });
    await ward.until('01:10');
    const alone = eventsOf(recordingOf(4200, (second) => body(START + second * 1000), 2));
    const summary = (events) =>
      events.map(({ kind, change, priority, time }) => [kind, change, priority, time.slice(11, 16)]);
    expect(alone.map(({ kind }) => kind)).toEqual([
      'sensor-fault',
      'sensor-fault',
      'emergency',
      'emergency',
      'emergency',
    ]);
    expect(summary(ward.cloud.events)).toEqual(summary(alone));
  },
);

it('one of two streams stops as the other shows a danger: the alarm does not wait for it', async () => {
  const ward = await night();
  const body = course({ '00:10': { spo2: 70 } });
  ward.gateway((time) => (time < timeOf('00:10') ? { hr: body(time).hr } : undefined));
  ward.gateway((time) => ({ ...body(time), hr: undefined }), { name: 'ring', firstAt: START + 14_000 });
  await ward.until('00:11:15');
  expect(ward.changes()).toEqual(['00:10 opened high']);
});

it.each(['in the same poll', 'after it'])(
  'a clock steps back an hour, and the batch before comes twice %s',
  async (when) => {
    const ward = await night();
    const phone = ward.gateway(course({ '00:20': { spo2: 75 }, '00:25:30': {} }));
    await ward.until('00:09:45');
    const held = [];
    phone.publish = (payload) => held.push(payload);
    await ward.until('00:10:01');
    phone.clockMs = -60 * MINUTE;
    await ward.until('00:10:40');
    const [before, ...rest] = held;
    const put = (payload) => ward.cloud.put('p', 'phone', payload);
    for (const payload of when === 'after it' ? held : [before, before, ...rest]) put(payload);
    await ward.until('00:10:41');
    put(before);
    phone.publish = put;
    await ward.until('00:40');
    expect(ward.changes()).toEqual(['00:20 opened high', '00:30 cleared high']);
    expect(ward.texts()[0]).toBe('00:20 HIGH alarm: Bed 1');
  },
);

it("a batch has SpO2 70 and a signal that this release doesn't know: the rest is monitored, and the notice says why", async () => {
  const ward = await night();
  const phone = ward.gateway(course({ '00:10': { spo2: 70 } }));
  phone.publish = (payload, put) => put(payload.replace('"signals":{', '"signals":{"etco2":[38],'));
  await ward.until('00:30');
  expect(ward.texts()[0]).toBe('00:10 HIGH alarm: Bed 1');
  expect(ward.cloud.events.filter(({ kind }) => kind !== 'emergency')).toMatchObject([
    { kind: 'sensor-fault', reason: expect.stringContaining('sends the signal "etco2", which this release') },
  ]);
  expect(ward.cloud.quarantine[0].reason).toContain('Unknown signal "etco2"');
});

it('every batch is refused: the notice of the silence names that, and not the power or the network', async () => {
  const ward = await night();
  const phone = ward.gateway(course());
  phone.publish = (payload, put) => put(payload.replace('"version":1', '"version":7'));
  await ward.until('00:07');
  expect(ward.cloud.events).toMatchObject([
    { kind: 'no-data', reason: expect.stringMatching(/being refused \(Unknown batch version/) },
  ]);
});

it.each([[[]], [['q']]])(
  "one patient's item is throttled, beside the records of %j: it is set aside after 5 tries",
  async (others) => {
    const ward = await night();
    ward.cloud.fault = (call) => (call.endsWith(' patients p') ? 'refuse' : undefined);
    for (const id of ['p', ...others])
      ward.cloud.put(id, 'phone', JSON.stringify(batchOf([sampleOf(START, well(0))], 0)));
    await ward.until('00:00:30');
    expect(ward.cloud.retries).toBe(4);
    expect(ward.cloud.quarantine).toMatchObject([{ patientId: 'p' }]);
  },
);

it('the whole table is down: the stream waits, and nothing is set aside', async () => {
  const ward = await night();
  ward.cloud.fault = (call) => (call.includes(' patients ') ? 'refuse' : undefined);
  ward.cloud.put('p', 'phone', JSON.stringify(batchOf([sampleOf(START, well(0))], 0)));
  await ward.until('00:00:30');
  expect([ward.cloud.retries > 20, ward.cloud.quarantine]).toEqual([true, []]);
});
