// Nights on which noise must not bury an emergency.
import { expect, it } from 'vitest';
import { beating, course, timeOf, well } from '../support/virtual/body.js';
import { night } from '../support/virtual/night.js';

const SLOWLY = { everySeconds: 10 };
const many = (count: number, prefix: string) => Array.from({ length: count }, (_, i) => `${prefix}-${i}`);

it('a gateway returns after six hours with five finished alarms and one going on: that one comes first', async () => {
  const ward = await night();
  const spells = [1, 2, 3, 4, 5].flatMap((hour) => [
    [`0${hour}:00`, { spo2: 75 }],
    [`0${hour}:10`, {}],
  ]);
  const phone = ward.gateway(
    course({
      ...Object.fromEntries(spells),
      '05:50': (time) => beating(190, time),
      '06:00': (time) => ({ ...beating(190, time), spo2: 75 }),
    }),
  );
  await ward.until('00:10');
  phone.goOffline();
  await ward.until('06:10');
  phone.goOnline();
  await ward.until('06:14');
  expect(ward.texts('first', '06:00')).toEqual([
    '06:10 HIGH alarm: Bed 1 (going on for 10 min)',
    '06:10 5 past HIGH alarms; HIGH alarm still open: Bed 1',
  ]);
  expect(ward.emails('first', '06:00')).toHaveLength(2);
  expect(ward.emergencies()).toHaveLength(12);
});

it('300 patients are imported before their gateways exist: each team gets one message, and so do the operators', async () => {
  const ward = await night();
  ward.gateway(course({ '00:14': { spo2: 88 } }), SLOWLY);
  for (const id of many(300, 'new')) {
    await ward.roster.add(id, { teams: ['first', 'second'] });
    await ward.clock.sleep(400);
  }
  await ward.until('01:30');
  expect(ward.texts()).toEqual([expect.stringMatching(/^00:1\d NO DATA from 300 patients: new-\d+, .* and 29\d more/)]);
  expect(ward.texts('second')).toEqual([expect.stringMatching(/^01:1\d NO DATA from 300 patients/)]);
  expect(ward.emails().slice(0, 2)).toEqual([
    expect.stringContaining('from 300 patients'),
    '00:16 MEDIUM alarm: Bed 1',
  ]);
  expect(ward.emails('operators')).toEqual([expect.stringContaining('at about the same time')]);
  const urgent = ward.cloud.queued.flatMap(({ queue, job }) => (queue === 'urgent' ? (job.event?.kind ?? []) : []));
  expect(urgent).toEqual(['emergency']);
});

it('a carrier fails for 2,000 patients and comes back: one message each way, but for the patient who is in an alarm', async () => {
  const ward = await night();
  const phones = [ward.gateway(course({ '00:01': { spo2: 75 } }), SLOWLY)];
  for (const [i, patientId] of many(2000, 'home').entries()) {
    await ward.roster.add(patientId, { teams: [i % 2 ? 'first' : 'second'] });
    const isRead = (time) => time < timeOf('00:02') || (time > timeOf('00:24') && time < timeOf('00:26'));
    phones.push(
      ward.gateway((time) => isRead(time) && well(time), {
        patientId,
        everySeconds: 120,
        firstAt: timeOf('00:00') + i * 60,
      }),
    );
  }
  await ward.until('00:03');
  await ward.take();
  phones[0].goOffline();
  await ward.until('00:28');
  expect(ward.texts('first', '00:03')).toEqual([
    '00:05 NO DATA; HIGH alarm still open: Bed 1',
    expect.stringMatching(/^00:1\d NO DATA from 100[01] patients/),
    expect.stringMatching(/^00:2\d NO DATA update: (no|1|2) patients? (is|are) still silent/),
  ]);
  expect(ward.texts('second')).toHaveLength(2);
  expect(ward.emails('operators')).toHaveLength(1);
});

it('a team has 1,000 taken medium alarms and 20 untaken high ones: all 20 are on the page, and the totals are true', async () => {
  const ward = await night();
  const { dispatcher, answers } = ward.cloud.parts;
  const raise = (patientId, i, priority) => {
    const episodeId = i.toString(16).padStart(20, '0');
    const event = {
      id: `${episodeId}-0`,
      episodeId,
      patientId,
      kind: 'emergency',
      change: 'opened',
      priority,
      signals: [],
      reason: '',
    };
    return dispatcher
      .send([{ type: 'event', event: { ...event, time: new Date(ward.clock.time).toISOString() } }])
      .then(() => episodeId);
  };
  for (const [i, id] of many(1020, 'bed').entries()) {
    await ward.roster.add(id, { teams: [`first`] });
    const episodeId = await raise(id, i, i < 1000 ? 'medium' : 'high');
    await ward.clock.sleep(50);
    if (i < 1000) await answers.take(episodeId, { name: 'Night nurse' });
  }
  await ward.clock.sleep(1000);
  const { alarms, totals, hasMoreOpen } = await ward.page();
  expect(alarms.slice(0, 21).map(({ priority }) => priority)).toEqual([...Array(20).fill('high'), 'medium']);
  expect([totals, hasMoreOpen]).toEqual([{ alarms: 1020, untaken: 20, notices: 0 }, true]);
});

it.each([{ v: { N: '99' } }, { body: { S: '{' } }])(
  'one episode is stored with %j: it is flagged, and the rest are shown',
  async (damage) => {
    const ward = await night();
    await ward.roster.add('q', { label: 'Bed 2', teams: ['first'] });
    for (const patientId of ['p', 'q']) ward.gateway(course({ '00:10': { spo2: 75 } }), { patientId });
    await ward.until('00:12');
    Object.assign(
      ward.cloud.tables.items('records').find(({ sk, patientId }) => sk.S === 'episode' && patientId.S === 'q'),
      damage,
    );
    const { alarms, patients } = await ward.page();
    expect(alarms.toSorted((a, b) => a.label.localeCompare(b.label))).toMatchObject([
      { label: 'Bed 1', reason: expect.stringContaining('Low oxygen') },
      { label: 'Bed 2', priority: 'high', isUnreadable: true },
    ]);
    expect(patients).toHaveLength(2);
  },
);

it('SpO2 dips to 78 every 90 s for an hour, and each call is taken: after a few, the take holds', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': (time) => (time % 90_000 < 34_000 ? { spo2: 78 } : {}) }));
  ward.cloud.onMessage = ({ channel }) => channel === 'sms' && ward.clock.after(5000, () => ward.take());
  await ward.until('01:10');
  expect(ward.texts().length).toBeGreaterThanOrEqual(4);
  expect(ward.texts().length).toBeLessThanOrEqual(6);
});

it('a patient with only a cuff is in an alarm: the minutes between readings are no silence', async () => {
  const ward = await night({ settings: { silence: { maintenanceAfterSeconds: 3600, careTeamAfterSeconds: 7200 } } });
  ward.gateway(() => ({ nibpSys: 70, nibpDia: 43 }), { everySeconds: 300 });
  await ward.until('00:30');
  expect(ward.changes('no-data')).toEqual([]);
});

it('one outage ends while another goes on: the team hears of the end only when both are over', async () => {
  const ward = await night();
  ward.gateway(course(), SLOWLY);
  for (const [i, patientId] of many(10, 'home').entries()) {
    const [from, to] = (i < 4 ? ['00:10', '00:45'] : ['00:20', '01:00']).map(timeOf);
    await ward.roster.add(patientId, { teams: ['first'] });
    ward.gateway((time) => (time < from || time > to) && well(time), { patientId, everySeconds: 30 });
  }
  await ward.until('01:10');
  expect(ward.texts().map((text) => text.replace(/[:.] (home|The).*/, ''))).toEqual([
    '00:25 NO DATA from 4 patients',
    '00:35 NO DATA from 6 patients',
    '01:00 NO DATA update: no patient is still silent',
  ]);
});
