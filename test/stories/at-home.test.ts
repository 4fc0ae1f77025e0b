// Silence, where it is normal.
import { expect, it } from 'vitest';
import { course, timeOf } from '../support/virtual/body.js';
import { night } from '../support/virtual/night.js';

const AT_HOME = { settings: { preset: 'home' } };
const SLOWLY = { everySeconds: 30, batchSeconds: 120 };
const until = (end: string, read) => (time) => (time < timeOf(end) ? read(time) : undefined);

it('the phone is left behind for a working day: nobody is called', async () => {
  const ward = await night(AT_HOME);
  const read = course();
  ward.gateway((time) => (time > timeOf('01:00') && time < timeOf('10:00') ? undefined : read(time)), SLOWLY);
  await ward.until('11:00');
  expect(ward.cloud.events).toEqual([]);
});

it('a silence that goes on reaches the care team by email alone', async () => {
  const ward = await night(AT_HOME);
  ward.gateway(until('01:00', course()), SLOWLY);
  await ward.until('22:00');
  expect(ward.changes('no-data')).toEqual(['12:59 opened low', '18:59 escalated low']);
  expect(ward.emails()[0]).toMatch(/^(18:59|19:0\d) No data/i);
  expect(ward.emails('second')).not.toEqual([]);
  expect([...ward.texts(), ...ward.texts('second')]).toEqual([]);
});

it('a silence during a high alarm is texted within minutes', async () => {
  const ward = await night(AT_HOME);
  ward.gateway(until('00:30', course({ '00:10': { spo2: 75 } })));
  await ward.until('00:20');
  await ward.take();
  await ward.until('00:38');
  expect(ward.texts('first', '00:30')).toEqual([expect.stringMatching(/^00:3[56] No data/i)]);
});

it('during a medium alarm a silence has its usual delay, and is then texted', async () => {
  const ward = await night(AT_HOME);
  ward.gateway(until('01:00', course({ '00:10': { spo2: 88 } })), SLOWLY);
  await ward.until('19:30');
  expect(ward.changes()[0]).toMatch(/opened medium/);
  expect(ward.texts()[0]).toMatch(/^(18:59|19:0\d) No data/i);
});

it('a patient with a cuff and a scale may read once a day, and is missed after two', async () => {
  const ward = await night(AT_HOME);
  const reading = { nibpSys: 128, nibpDia: 80, pulse: 70, weight: 81 };
  ward.gateway(
    until('25:00', () => reading),
    { everySeconds: 86_400 },
  );
  await ward.until('23:00');
  expect((await ward.page()).patients).toMatchObject([{ state: 'ok' }]);
  await ward.until('73:00');
  expect(ward.changes('no-data')).toEqual(['18:00 opened low', '00:00 escalated low']);
  expect(ward.texts()).toEqual([]);
});

it('a step count alone is not monitoring', async () => {
  const ward = await night(AT_HOME);
  ward.gateway(() => ({ activity: 40 }), { everySeconds: 600 });
  await ward.until('43:00');
  expect(ward.changes('no-data')).toHaveLength(1);
});
