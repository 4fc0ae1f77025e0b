// Ordinary nights on which nobody may be misled.
import { expect, it } from 'vitest';
import { dischargeForGood } from '../../lib/notify/farewell.js';
import { simulatePatient } from '../../lib/simulate/patient.js';
import { readingsOf } from '../../lib/vitals/sample.js';
import { START } from '../support/samples.js';
import { beating, course, timeOf } from '../support/virtual/body.js';
import { night } from '../support/virtual/night.js';

const ARREST = { hr: 0, pulse: 0, spo2: 0, resp: 0 };

it('SpO2 is 75 all night and the network drops for three minutes: the readings are back, and the alarm still open', async () => {
  const ward = await night();
  const phone = ward.gateway(course({ '00:10': { spo2: 75 } }));
  await ward.until('00:13');
  await ward.take();
  await ward.until('00:15');
  phone.goOffline();
  await ward.until('00:18');
  phone.goOnline();
  await ward.until('00:30');
  expect(ward.texts()).toEqual([
    '00:10 HIGH alarm: Bed 1',
    '00:17 NO DATA; HIGH alarm still open: Bed 1',
    '00:18 readings are back; HIGH alarm still open: Bed 1',
  ]);
  const silence = ward.cloud.events.find(({ kind }) => kind === 'no-data');
  expect(await ward.episodePage(silence.episodeId)).toMatchObject({ alsoOpen: 'high' });
});

it("a revived patient arrests again: a new call goes at once, and an arrest's zeros are no silence", async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': ARREST, '00:12': {}, '00:16': ARREST }));
  await ward.until('00:11');
  await ward.take();
  await ward.until('00:20');
  expect(ward.texts()).toEqual(['00:10 HIGH alarm: Bed 1', '00:16 HIGH alarm: Bed 1 (back again)']);
  expect(ward.changes('no-data')).toEqual([]);
});

it.each([
  ['detector', { detector: 'kalman-divergence' }],
  [
    'limits',
    {
      limits: Object.fromEntries(
        ['Low', 'VeryLow', 'Severe', 'Critical'].map((name) => [`spo2${name}`, { limit: 70 }]),
      ),
    },
  ],
  ['stages', { corroborated: { stages: { limits: false, change: false } } }],
])('SpO2 is 75 and the %s change: nothing clears until the readings do', async (_, settings) => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 }, '02:00': {} }));
  await ward.until('00:15');
  await ward.take();
  await ward.roster.set('p', (profile) => ({ ...profile, settings }));
  await ward.until('02:10');
  expect(ward.changes()).toEqual(['00:10 opened high', '02:05 cleared high']);
  expect(ward.emergencies()[1].reason).toBe('Settled for 5 min: SpO2 97%.');
});

it('a limit is moved past a reading that stays: the alarm ends unconfirmed, and not as an all-clear', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 88 } }), { everySeconds: 10 });
  await ward.until('00:20');
  await ward.take();
  await ward.roster.set('p', (profile) => ({ ...profile, settings: { limits: { spo2Low: { limit: 87 } } } }));
  await ward.until('06:00');
  expect(ward.emails().slice(2)).toEqual(['04:20 alarm closed unconfirmed: Bed 1']);
});

it('a minute into an arrest, the pages show the pulse and SpO2 as lost, and believe the heart rate of 0', async () => {
  const ward = await night();
  const samples = [
    ...simulatePatient({
      seed: 1,
      kit: 'ward',
      start: START,
      seconds: 900,
      events: [{ scenario: 'asystole', atSeconds: 600 }],
    }),
  ];
  const withoutZeros = ({ values }) =>
    readingsOf(values.map((value, at) => (value === 0 && at > 0 ? Number.NaN : value)));
  ward.gateway((time) => readingsOf(samples[(time - START) / 1000].values), { everySeconds: 1 });
  await ward.roster.add('q', { teams: ['first'] });
  ward.gateway((time) => withoutZeros(samples[(time - START) / 1000]), { everySeconds: 1, patientId: 'q' });
  await ward.until('00:11');
  const { patients } = await ward.page();
  expect(patients).toHaveLength(2);
  for (const { readings } of patients)
    expect(readings).toMatchObject({
      hr: { value: 0, isDoubted: false },
      pulse: { isLost: true },
      spo2: { isLost: true },
    });
  const { signals } = (await ward.episodePage()).chart;
  expect(signals.hr.at(-1)).toBe(0);
  expect(signals.pulse.at(-1)).toBeNull();
});

it('monitoring is ended during an arrest: whoever was called hears that it was closed unconfirmed', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': ARREST }));
  await ward.until('00:16');
  await ward.roster.end('p');
  await ward.until('01:00');
  for (const team of ['first', 'second'])
    expect(ward.texts(team, '00:16')).toEqual(['00:16 alarm closed unconfirmed: Bed 1']);
  const { isUnconfirmed, history } = await ward.episodePage();
  expect(isUnconfirmed).toBe(true);
  expect(history.find(({ what }) => what === 'cleared').reason).toBe('Closed unconfirmed: monitoring was ended.');
});

it('a patient is removed during a high alarm: the team and the events topic hear of it before the erasure', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 } }));
  await ward.until('00:12');
  expect(await dischargeForGood(ward.cloud.parts, 'p')).toBe(true);
  await ward.until('01:00');
  expect(ward.texts()).toEqual(['00:10 HIGH alarm: Bed 1', '00:12 alarm closed unconfirmed: Bed 1']);
  expect(ward.changes()).toEqual(['00:10 opened high', '00:12 cleared high']);
  expect(ward.cloud.tables.items('records').filter(({ patientId }) => patientId)).toEqual([]);
});

it("a new patient's rate falls from 68 to 26 in their first minutes: it is still usually 68", async () => {
  const ward = await night();
  const falling = (time) => beating(Math.max(26, 68 - (time - timeOf('00:01')) / 2000), time);
  ward.gateway(
    course({
      '00:00': (time) => beating(68, time),
      '00:01': falling,
      '00:06': (time) => ({ ...beating(68, time) }),
      '00:08': (time) => beating(26, time),
    }),
  );
  await ward.until('00:10');
  const usual = ward.emergencies().map(({ reason }) => Number(/usually (\d+)/.exec(reason)[1]));
  expect(usual.length).toBe(3);
  expect(Math.min(...usual)).toBeGreaterThanOrEqual(64);
});

it('one danger is never seen again while another settles: the alarm ends unconfirmed', async () => {
  const ward = await night();
  const racing = (time) => ({ hr: beating(190, time).hr, pulse: undefined, spo2: undefined });
  ward.gateway(
    course({
      '00:10': { spo2: 75 },
      '00:15': { pulse: undefined, spo2: undefined },
      '04:00': racing,
      '05:00': { pulse: undefined, spo2: undefined },
    }),
    { everySeconds: 5 },
  );
  await ward.until('05:30');
  expect(ward.texts().at(-1)).toMatch(/^05:05 alarm closed unconfirmed/);
});

it.each(['haar-hampel', 'kalman-divergence'])(
  '%s takes SpO2 75 for the new normal: its alarm stays open all the same',
  async (detector) => {
    const ward = await night({ settings: { detector } });
    ward.gateway(course({ '00:10': (time) => ({ ...beating(135, time), spo2: 75 }) }));
    await ward.until('00:30');
    expect(ward.changes().at(-1)).toMatch(/^00:10 \w+ high/);
  },
);
