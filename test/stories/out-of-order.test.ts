// Nights on which older readings arrive after newer ones.
import { expect, it } from 'vitest';
import { batchOf } from '../../lib/vitals/batch.js';
import { sampleOf } from '../../lib/vitals/sample.js';
import { course, timeOf } from '../support/virtual/body.js';
import { night } from '../support/virtual/night.js';

const NORMAL = { nibpSys: 122, nibpDia: 78 };
const LOW = { nibpSys: 70, nibpDia: 43 };
const HUB = { name: 'hub', everySeconds: 300, firstAt: timeOf('00:01') };

it.each([
  ['spo2', { spo2: 72 }, { '00:35': { spo2: undefined, pulse: undefined } }],
  ['nibpSys', LOW, { '00:00': (time) => (time < timeOf('00:36') && time % 300_000 === 0 ? NORMAL : {}) }],
])(
  "a hub shows a danger in %s while the wearable is offline: the wearable's older readings don't end it",
  async (name, danger, changes) => {
    const ward = await night();
    const phone = ward.gateway(course(changes), { everySeconds: 5 });
    ward.gateway((time) => time > timeOf('00:40') && time < timeOf('00:47') && danger, HUB);
    await ward.until('00:20');
    phone.goOffline();
    await ward.until('00:48');
    phone.goOnline();
    await ward.until('01:00');
    expect(ward.emergencies().filter(({ change }) => change === 'cleared')).toEqual([]);
    expect((await ward.page()).patients[0]).toMatchObject({
      state: 'high',
      readings: { [name]: { value: danger[name] } },
    });
  },
);

it("a hub sends a cuff's memory after a low reading: the old readings neither pass for current nor clear it", async () => {
  const ward = await night();
  ward.gateway(course(), { everySeconds: 5 });
  const send = (sequence, time, readings) =>
    ward.cloud.put('p', 'hub', JSON.stringify(batchOf([sampleOf(timeOf(time), readings)], sequence)));
  await ward.until('01:00');
  send(5, '01:00', LOW);
  await ward.until('01:02');
  send(6, '00:10', NORMAL);
  send(7, '00:55', NORMAL);
  await ward.until('01:15');
  expect(ward.changes()).toEqual(['01:00 opened high']);
  expect((await ward.page()).patients[0].readings.nibpSys).toMatchObject({ value: 70, at: timeOf('01:00') });
});

it('a taken danger goes on unbroken through an outage, while a hub moves time on: the backlog is no recurrence', async () => {
  const ward = await night();
  const phone = ward.gateway(course({ '00:10': { spo2: 75 } }));
  ward.gateway(() => NORMAL, HUB);
  await ward.until('00:12');
  await ward.take();
  phone.goOffline();
  await ward.until('00:33');
  phone.goOnline();
  await ward.until('00:38');
  expect(ward.changes()).toEqual(['00:10 opened high']);
});

it('one of two streams is offline through 25 minutes of SpO2 86: its backlog, a batch a second, is still high', async () => {
  const ward = await night();
  const body = course({ '00:15': { spo2: 86 }, '00:40': {} });
  ward.gateway((time) => ({ hr: body(time).hr }), { everySeconds: 1 });
  const ring = ward.gateway((time) => ({ ...body(time), hr: undefined }), { name: 'ring', everySeconds: 1 });
  await ward.until('00:10');
  ring.goOffline();
  await ward.until('00:50');
  let count = 0;
  ring.publish = (payload, put) => ward.clock.after(1000 * count++, () => put(payload));
  ring.goOnline();
  await ward.until('00:50:20');
  expect(ward.changes().at(-1)).toBe('00:25 escalated high');
});

it('a pause is extended while the gateway is offline: the backlog from its first part is still ignored', async () => {
  const ward = await night();
  const phone = ward.gateway(course({ '00:12': { hr: 0, pulse: 0, spo2: 0 }, '00:18': {} }));
  await ward.until('00:10');
  phone.goOffline();
  await ward.roster.pause('p', timeOf('00:20'));
  await ward.until('00:19');
  await ward.roster.pause('p', timeOf('00:30'));
  await ward.until('00:35');
  phone.goOnline();
  await ward.until('00:40');
  expect(ward.changes()).toEqual([]);
});

it('a heart stops just as the wearable goes offline, while a hub moves time on: the backlog still shows the arrest', async () => {
  const ward = await night();
  const stopped = { hr: 0, pulse: 0, spo2: 0, resp: 0 };
  const phone = ward.gateway(course({ '00:20:01': stopped, '00:30': {} }), { everySeconds: 5, batchSeconds: 5 });
  ward.gateway(() => NORMAL, HUB);
  await ward.until('00:20:02');
  phone.goOffline();
  await ward.until('00:48');
  phone.goOnline();
  await ward.until('00:52');
  expect(ward.emergencies()[0].reason).toMatch(/cardiac arrest/);
});

it('a wearable that reads each 30 s sends one zero and goes offline: the backlog still shows the arrest', async () => {
  const ward = await night();
  const stopped = { hr: 0, pulse: 0, spo2: 0, resp: 0 };
  const phone = ward.gateway(course({ '00:20': stopped, '00:30': {} }), { everySeconds: 30 });
  ward.gateway(() => NORMAL, HUB);
  await ward.until('00:20:05');
  phone.goOffline();
  await ward.until('01:30');
  phone.goOnline();
  await ward.until('01:34');
  expect(ward.emergencies()[0].reason).toMatch(/cardiac arrest/);
});

it('a snoozed low pressure mends and comes back just after the wearable goes offline: the nurse is called', async () => {
  const ward = await night();
  const phone = ward.gateway(course(), { everySeconds: 5 });
  const isLow = (time) => (time >= timeOf('00:10') && time < timeOf('00:20')) || time >= timeOf('00:30');
  ward.gateway((time) => (isLow(time) ? { nibpSys: 70, nibpDia: 43 } : NORMAL), { name: 'hub', everySeconds: 300 });
  await ward.until('00:16');
  await ward.snooze(60);
  await ward.until('00:19:45');
  phone.goOffline();
  await ward.until('00:31');
  expect(ward.texts('first', '00:30')).toContain('00:30 HIGH alarm: Bed 1 (back again)');
});
