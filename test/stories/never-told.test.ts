// Ordinary nights on which someone must be told.
import { expect, it } from 'vitest';
import { START } from '../support/samples.js';
import { beating, course, timeOf } from '../support/virtual/body.js';
import { night } from '../support/virtual/night.js';

const NO_PROBE = { pulse: undefined, spo2: undefined };
const racing = (rate: number) => (time) => beating(rate, time);
const SLOWLY = { everySeconds: 10 };

it.each(['take', 'snooze'])(
  'low oxygen comes back after hours out of sight: it is a recurrence, and cancels a %s',
  async (answer) => {
    const ward = await night();
    ward.gateway(
      course({ '00:10': { spo2: 75 }, '00:13': {}, '00:15': NO_PROBE, '03:00': {}, '03:01': { spo2: 70 } }),
      SLOWLY,
    );
    await ward.until('00:12');
    await ward.take();
    await ward.until('02:50');
    if (answer === 'snooze') await ward.snooze(60);
    await ward.until('03:08');
    expect(ward.changes()).toEqual(['00:10 opened high', '03:01 back high']);
    expect(ward.texts()).toEqual(['00:10 HIGH alarm: Bed 1', '03:01 HIGH alarm: Bed 1 (back again)']);
    expect(ward.texts('second')).toEqual(['03:06 HIGH alarm: Bed 1 (unanswered)']);
  },
);

it('a rate of 185 is taken and settles, and four minutes later it is 220', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': racing(185), '00:13': {}, '00:17': racing(220) }));
  await ward.until('00:11');
  await ward.take();
  await ward.until('00:19');
  expect(ward.emergencies()).toMatchObject([{ change: 'opened' }, { change: 'escalated', recurrence: true }]);
  expect(ward.texts().at(-1)).toBe('00:17 HIGH alarm: Bed 1 (back again)');
  expect((await ward.episodePage()).taken).toBeUndefined();
});

it.each([
  [{}, '00:43', '00:48'],
  [{ escalation: { takeSeconds: 600 } }, '00:23', '00:28'],
])(
  'SpO2 stays at 75 after it is taken: with %j its team is asked again, and it escalates',
  async (settings, again, further) => {
    const ward = await night({ settings });
    ward.gateway(course({ '00:10': { spo2: 75 } }), SLOWLY);
    await ward.until('00:13');
    await ward.take();
    await ward.until('00:14');
    expect((await ward.episodePage()).nextCall).toEqual({ teams: ['first'], at: expect.closeTo(timeOf(again), -4) });
    await ward.until('00:50');
    expect(ward.texts()[1]).toBe(`${again} HIGH alarm: Bed 1 (still going on)`);
    expect(ward.texts('second')[0]).toBe(`${further} HIGH alarm: Bed 1 (unanswered)`);
  },
);

it('SpO2 is 75 and taken, and the probe comes off before it recovers: the team is asked again', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 }, '00:15': NO_PROBE }), SLOWLY);
  await ward.until('00:13');
  await ward.take();
  await ward.until('00:45');
  expect(ward.texts()[1]).toBe('00:43 HIGH alarm: Bed 1 (still open)');
});

it('SpO2 is 75 for eight hours and nobody takes it: calls go on, further apart, and the page says who is next', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 } }), SLOWLY);
  await ward.until('00:12');
  expect((await ward.page()).alarms[0].nextCall.teams).toEqual(['second']);
  await ward.until('08:10');
  const times = ward.texts().map((text) => text.slice(0, 5));
  expect(times.slice(0, 9)).toEqual(['00:10', '00:20', '00:25', '00:30', '00:35', '00:45', '01:05', '01:35', '02:05']);
  expect(times.at(-1)).toBe('08:05');
  const { nextCall } = (await ward.page()).alarms[0];
  expect([nextCall.teams, Math.floor((nextCall.at - START) / 60_000)]).toEqual([['first', 'second'], 8 * 60 + 35]);
  expect(ward.emails('operators')).toHaveLength(2);
});

it('a medium alarm goes unread for eight hours: it goes down the list, by email and by the hour', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 88 } }), SLOWLY);
  await ward.until('08:30');
  const times = (team) => ward.emails(team).map((text) => text.slice(0, 5));
  expect([times('first'), times('second')]).toEqual([
    ['00:12', '02:12', '04:12', '08:12'],
    ['01:12', '02:12', '04:12', '08:12'],
  ]);
  expect(ward.texts()).toEqual([]);
});

it('a gateway is dead for a day: that goes down the list too', async () => {
  const ward = await night();
  ward.gateway((time) => (time < timeOf('00:10') ? course()(time) : undefined));
  await ward.until('24:00');
  expect(ward.texts().map((text) => text.slice(0, 5))).toEqual(['00:25', '02:25', '04:25', '08:25', '16:25']);
  expect(ward.texts('second')[0]).toBe('01:25 NO DATA: Bed 1 (unanswered)');
});

it('a taken high alarm gains slow breathing: the team hears of the new danger', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 }, '00:20': (time) => ({ spo2: 75, resp: 6 + (time % 4000) / 2000 }) }));
  await ward.until('00:12');
  await ward.take();
  await ward.until('00:25');
  expect(ward.emergencies()[1]).toMatchObject({ change: 'escalated', signals: ['resp'] });
  expect(ward.emergencies()[1]).not.toHaveProperty('recurrence');
  expect(ward.texts()).toEqual(['00:10 HIGH alarm: Bed 1', '00:21 HIGH alarm: Bed 1 (worse)']);
});

it.each([true, false])(
  'a patient in an alarm moves to other teams (taken: %s): they are called in order',
  async (isTaken) => {
    const ward = await night();
    ward.gateway(course({ '00:10': { spo2: 75 } }), SLOWLY);
    await ward.until('00:12');
    if (isTaken) await ward.take();
    await ward.until('00:38');
    await ward.roster.set('p', (profile) => ({ ...profile, teams: ['east', 'west'] }));
    await ward.until('00:44');
    expect(ward.texts('east')).toEqual(['00:38 HIGH alarm: Bed 1 (handed over)']);
    expect(ward.texts('west')).toEqual(['00:43 HIGH alarm: Bed 1 (unanswered)']);
    expect(ward.texts('first', '00:38')).toEqual([]);
  },
);

it('the team that took an alarm is taken off the list: the take is dropped', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 } }), SLOWLY);
  await ward.until('00:17');
  await ward.take('second');
  await ward.roster.set('p', (profile) => ({ ...profile, teams: ['first'] }));
  await ward.until('00:18');
  expect(ward.texts().at(-1)).toBe('00:17 HIGH alarm: Bed 1 (handed over)');
});

it('a team takes an alarm before its turn, and a new danger comes: that team hears of it', async () => {
  const ward = await night();
  ward.gateway(course({ '00:10': { spo2: 75 }, '00:13': (time) => ({ spo2: 75, ...beating(190, time) }) }));
  await ward.until('00:12');
  await ward.take('second');
  await ward.until('00:14');
  expect(ward.texts('second')).toEqual(['00:13 HIGH alarm: Bed 1 (worse)']);
});

it("the wearable dies, and a hub's oximeter is read every ten minutes: that is still silence", async () => {
  const ward = await night();
  ward.gateway((time) => time < timeOf('00:10') && course()(time));
  ward.gateway(() => ({ spo2: 97, pulse: 70 }), { name: 'hub', everySeconds: 600 });
  await ward.until('01:00');
  expect(ward.texts()).toEqual(['00:25 NO DATA: Bed 1']);
});
