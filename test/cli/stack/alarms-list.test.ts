import { beforeAll, expect, it } from 'vitest';
import { openCare } from '../../../lib/aws/care.js';
import { newRecord } from '../../../lib/notify/routing.js';
import { administeredStack } from '../../support/administered.js';

const site = administeredStack();
const ids = async (...args) => (await site.json(...args)).map(({ episodeId }) => episodeId);

beforeAll(async () => {
  await site.ok('team', 'subscribe', 'north', '--email', 'north@example.com');
  const care = openCare(site.stack.clientConfig, site.stack.outputs);
  let time = Date.now() - 3_600_000;
  const store = async (episodeId, kind, priority, teams, { isCleared = false, listedFor = teams } = {}) => {
    time += 1000;
    const event = { episodeId, patientId: 'bed-1', kind, priority, time: new Date(time).toISOString(), reason: 'Why.' };
    const record = { ...newRecord(event), teams, raised: event, cleared: isCleared ? event : undefined };
    await care.episodes.change(episodeId, () => record);
    await care.lists.listEpisode(record, { teams: listedFor, isOpen: !isCleared });
  };
  await store('shared', 'emergency', 'high', ['north', 'default']);
  await store('moved', 'emergency', 'medium', ['default'], { listedFor: ['default', 'north'] });
  await store('silent', 'no-data', 'low', ['north']);
  await store('probe', 'sensor-fault', 'low', ['north']);
  await store('older', 'emergency', 'high', ['north'], { isCleared: true });
  await store('newer', 'emergency', 'high', ['north'], { isCleared: true });
  care.destroy();
});

it("lists every team's open episodes once, worst first, without a scan", async () => {
  const actions = new Set();
  site.intercept = (call, forward) => {
    if (call.service === 'dynamodb' && call.caller === 'cli') actions.add(call.action);
    return forward();
  };
  expect(await ids('alarms', 'list')).toEqual(['shared', 'moved', 'silent']);
  expect(await ids('maintenance', 'list')).toEqual(['probe', 'silent']);
  expect(actions).toEqual(new Set(['Query', 'BatchGetItem']));
});

it("goes by the record when a team's list lags", async () => {
  expect(await ids('alarms', 'list', '--team', 'north')).toEqual(['shared', 'silent']);
});

it('adds the latest cleared episodes, and says when there are older ones', async () => {
  const all = await site.ok('alarms', 'list', '--all');
  expect([all.stdout, all.stderr]).toEqual([expect.stringMatching(/silent.*newer.*older/s), '']);
  const cut = await site.ok('alarms', 'list', '--history', '1');
  expect(cut.stdout).toContain('newer');
  expect(cut.stdout).not.toContain('older');
  expect(cut.stderr).toContain('Raise --history');
  expect(await site.refusal('alarms', 'list', '--history', '0')).toContain('whole number');
});
