import { expect, it, vi } from 'vitest';
import { episodeLink, wardLink } from '../../lib/notify/links.js';
import { ALARM_EMAIL, ALARM_PHONE } from '../support/assembly.js';
import { linkIn, startWard } from '../support/care.js';
import { emergencySamples } from '../support/ward-samples.js';

vi.setConfig({ testTimeout: 120_000 });

const NORTH = { sms: '+15555550101', email: 'north@example.com' };
const SOUTH = { sms: '+15555550102', email: 'south@example.com' };

async function call(link: string, path: string, body?: object) {
  const [base, token] = link.split('#');
  const reply = await fetch(`${base}api/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
  });
  return { status: reply.status, body: await reply.json() };
}

async function twoTeams() {
  const ward = await startWard();
  await Promise.all([ward.addTeam('north', NORTH), ward.addTeam('south', SOUTH)]);
  await ward.care.roster.add('p1', { label: '<i>North</i> bed', teams: ['north'] });
  await ward.care.roster.add('p2', { label: 'South bed', teams: ['south'] });
  await Promise.all([ward.upload('p1', emergencySamples()), ward.upload('p2', emergencySamples())]);
  const keys = await ward.care.keys.current();
  const { ConsoleUrl } = ward.stack.outputs;
  return {
    ...ward,
    keys,
    ConsoleUrl,
    wardOf: (team: string) => wardLink(ConsoleUrl, keys, team, Date.now() + 600_000),
  };
}

it("never gives one patient's team another's messages, ward or alarms", async () => {
  const { textsTo, wardOf, stack, keys, ConsoleUrl } = await twoTeams();
  for (const to of Object.values(NORTH))
    expect(textsTo(to)).toEqual([expect.stringContaining('HIGH alarm: <i>North</i> bed')]);
  for (const to of Object.values(SOUTH))
    expect(textsTo(to)).toEqual([expect.stringContaining('HIGH alarm: South bed')]);
  expect(stack.inbox()).toHaveLength(4);
  expect(await (await fetch(`${ConsoleUrl}/inbox`)).text()).toMatch(/(&lt;|&#60;)i(&gt;|&#62;)North/);

  const north = (await call(wardOf('north'), 'ward')).body;
  expect(north).toMatchObject({ patients: [{ patientId: 'p1', state: 'high' }], alarms: [{ patientId: 'p1' }] });
  expect(north.patients[0].readings.hr.value).toBeGreaterThan(150);
  const { episodeId } = north.alarms[0];
  const own = linkIn(textsTo(NORTH.sms)[0]);
  const other = linkIn(textsTo(SOUTH.sms)[0]);
  const shown = (await call(own, 'episode')).body;
  expect(shown).toMatchObject({ episodeId, reason: expect.stringContaining('Fast heart') });
  expect(shown.chart.times).toHaveLength(21);

  const refused = [
    [404, wardOf('south')],
    [404, other],
    [404, episodeLink(ConsoleUrl, keys, episodeId, 'south', Date.now() + 600_000)],
    [401, episodeLink(ConsoleUrl, keys, episodeId, 'north', Date.now() - 1)],
    [401, wardLink(ConsoleUrl, keys, 'north', Date.now() - 1)],
    [401, own.replace(/#1./, (start) => (start === '#1A' ? '#1B' : '#1A'))],
    [401, `${ConsoleUrl}/#`],
  ] as const;
  for (const [status, link] of refused) {
    const nothing = { status, body: { error: expect.any(String) } };
    expect(await call(link, `episode?id=${episodeId}`)).toEqual(nothing);
    expect(await call(link, `episode/take?id=${episodeId}`, { name: 'Visitor', turn: 1 })).toEqual(nothing);
  }
  expect((await call(own, 'ward')).status).toBe(404);
  expect((await call(own, 'episode/snooze', { name: 'Nurse', turn: 1, minutes: 1e9 })).status).toBe(400);
  expect((await call(own, 'episode')).body).toEqual({ ...shown, now: expect.any(Number) });
});

it('moves an open alarm with its patient, and leaves nothing of a removed one', async () => {
  const { care, stack, wardOf, textsTo, upload } = await twoTeams();
  await care.roster.set('p1', (profile) => ({ ...profile, teams: ['south'] }));
  await stack.idle();
  expect((await call(wardOf('north'), 'ward')).body).toMatchObject({ patients: [], alarms: [] });
  expect((await call(linkIn(textsTo(NORTH.sms)[0]), 'episode')).status).toBe(404);
  expect((await call(wardOf('south'), 'ward')).body.alarms).toHaveLength(2);

  await care.roster.erase('p1');
  await upload('p1', emergencySamples());
  await care.roster.end('p2');
  await stack.idle();
  expect((await call(wardOf('south'), 'ward')).body).toMatchObject({
    patients: [{ patientId: 'p2', state: 'ended' }],
    alarms: [],
    history: [{ patientId: 'p2' }],
  });
  expect((await care.patients.get('p1')).value).toMatchObject({
    profile: {},
    state: undefined,
    ingestState: undefined,
  });
  expect(textsTo(SOUTH.sms).at(-1)).toContain('alarm closed unconfirmed: South bed');
});

it('ends ward links when the key is rotated', async () => {
  const { care, wardOf, ConsoleUrl, textsTo } = await twoTeams();
  await care.keys.rotate();
  expect(
    (await call(wardLink(ConsoleUrl, await care.keys.current(), 'north', Date.now() + 600_000), 'ward')).status,
  ).toBe(200);
  expect((await call(wardOf('north'), 'ward')).status).toBe(401);
  expect((await call(linkIn(textsTo(NORTH.sms)[0]), 'episode')).status).toBe(200);
});

it('texts a storm of alarms at once, and lets its emails out slowly', async () => {
  const { upload, textsTo, stack } = await startWard();
  const samples = emergencySamples().slice(-150);
  await Promise.all(Array.from({ length: 14 }, (_, i) => upload(`bed-${i}`, samples)));
  expect(textsTo(ALARM_PHONE)).toHaveLength(14);
  await vi.waitFor(() => expect(textsTo(ALARM_EMAIL)).toHaveLength(14), 100_000);
  const times = stack.inbox().flatMap(({ protocol, time }) => (protocol === 'email' ? [Date.parse(time)] : []));
  const busiestSecond = Math.max(
    ...times.map((from) => times.filter((time) => time >= from && time < from + 1000).length),
  );
  expect(busiestSecond).toBeLessThan(10);
});
