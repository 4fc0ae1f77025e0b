import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { xmlReply } from '../../../infra/local/services/xml.js';
import { openCare } from '../../../lib/aws/care.js';
import { sendSamples } from '../../../lib/gateway/node/send-samples.js';
import { readToken } from '../../../lib/notify/links.js';
import { sampleOf } from '../../../lib/vitals/sample.js';
import { administeredStack } from '../../support/administered.js';
import { scratchFolder, wardline } from '../../support/command.js';

const site = administeredStack();

function care() {
  const opened = openCare(site.stack.clientConfig, site.stack.outputs);
  onTestFinished(opened.destroy);
  return opened;
}
const profileOf = async (id: string) => (await care().patients.get(id))?.value.profile;

it('makes both topics of a team, encrypted, and tests and unsubscribes its caregivers', async () => {
  const created: string[] = [];
  site.intercept = ({ action, body }, forward) => {
    if (action === 'CreateTopic') created.push(decodeURIComponent(body.toString()));
    return forward();
  };
  await site.ok('team', 'subscribe', 'east', '--sms', '+15555550100', '--sms', '+15555550101');
  await site.ok('team', 'subscribe', 'east', '--email', 'east@example.com');
  expect(created).toHaveLength(2);
  for (const call of created) expect(call).toMatch(new RegExp(`${site.stack.outputs.KeyArn}.*aws:SecureTransport`));

  await site.ok('team', 'unsubscribe', 'east', '--sms', '+15555550101');
  await site.ok('team', 'test', 'east');
  expect(site.stack.inbox().map(({ to, text }) => [to, text.slice(0, 4)])).toEqual([
    ['+15555550100', 'TEST'],
    ['east@example.com', 'TEST'],
  ]);
  expect((await site.ok('team', 'list')).stdout).toMatch(/^east +sms +\+15555550100 +subscribed$/m);
});

it('links to a ward page until the key is rotated', async () => {
  const token = (await site.ok('team', 'link', 'default', '--hours', '2')).stdout.trim().split('#')[1];
  const grantIn = async (hours: number) => readToken(token, await care().keys.current(), Date.now() + hours * 3.6e6);
  expect(await grantIn(1.9)).toMatchObject({ scope: 'ward', team: 'default' });
  expect(await grantIn(2)).toBeUndefined();
  await site.ok('key', 'rotate');
  expect(await grantIn(0)).toBeUndefined();
});

it('changes only what is given, and pauses, ends and resumes', async () => {
  const state = async () => (await site.json('patient', 'list')).find((row) => row.patientId === 'a1').state;
  await site.ok('patient', 'add', 'a1', '--label', '<b>Bed 1', '--name', 'x', '--detector', 'haar-hampel');
  await site.ok('patient', 'pause', 'a1', '--for', '45m');
  expect((await site.ok('patient', 'set', 'a1', '--name', '')).stderr).toMatch(
    /is paused, so their readings are ignored/,
  );
  expect(await profileOf('a1')).toEqual({ label: '<b>Bed 1', settings: { detector: 'haar-hampel' } });
  const changed = await site.ok('patient', 'set', 'a1', '--detector', 'corroborated');
  expect(changed.stderr).toContain('detector is now corroborated, in place of haar-hampel');
  const { pause } = (await care().patients.get('a1')).value;
  expect((pause.until - pause.from) / 60_000).toBeCloseTo(45, 1);
  await site.ok('patient', 'end', 'a1');
  expect(await state()).toBe('ended');
  await site.ok('patient', 'resume', 'a1');
  expect(await state()).toBe('waiting');
});

it('imports a whole file or none of it, and keeps what an empty cell leaves out', async () => {
  const file = join(scratchFolder(), 'ward.csv');
  const withLines = (text: string) => {
    writeFileSync(file, `id,label,teams,detector\n${text}`);
    return ['patient', 'import', file];
  };
  expect(await site.refusal(...withLines('i1,,,\ni2,,nowhere,'))).toMatch(/line 3: There is no team nowhere/);
  expect(await site.refusal(...withLines('i1,,,\ni2,,,magic'))).toMatch(/line 3: Settings: "detector"/);
  expect(await profileOf('i1')).toBeUndefined();
  expect((await site.ok(...withLines('i1,Bed 1,default,\ni2,,,'))).stderr).toMatch(/2 new, 0 already/);
  expect((await site.ok(...withLines('i1,,,haar-hampel\ni2,,,'))).stderr).toMatch(/0 new, 2 already/);
  expect(await profileOf('i1')).toEqual({ label: 'Bed 1', teams: ['default'], settings: { detector: 'haar-hampel' } });
});

it('lists and acknowledges an alarm, and lists a fault without taking it from the queue', async () => {
  const { outputs } = site.stack;
  const upload = async (patientId: string, late: object) => {
    const start = Date.now() - 900_000;
    const calm = (i: number) => ({ hr: 70 + (i % 3), pulse: 70 + (i % 3), spo2: 97 - (i % 2), resp: 14 + (i % 2) });
    await sendSamples(
      await site.stack.gatewayFor(patientId),
      Array.from({ length: 900 }, (_, i) => sampleOf(start + i * 1000, { ...calm(i), ...(i > 500 && late) })),
      { batchMs: 400_000 },
    );
  };
  await upload('racing', { hr: 190, pulse: 190 });
  await upload('unplugged', { spo2: 0, pulse: 0 });
  await vi.waitUntil(() => site.stack.inbox().some(({ text }) => text.includes('HIGH alarm: racing')), 20_000);
  await site.stack.idle();

  const [alarm, ...others] = await site.json('alarms', 'list', '--team', 'default');
  expect([alarm, others]).toMatchObject([{ patientId: 'racing', kind: 'emergency' }, []]);
  await site.ok('team', 'subscribe', 'quiet', '--email', 'quiet@example.com');
  expect(await site.json('alarms', 'list', '--team', 'quiet')).toEqual([]);
  await site.ok('alarms', 'ack', alarm.episodeId, '--name', 'Night nurse');
  expect((await site.ok('alarms', 'show', alarm.episodeId)).stdout).toMatch(/told team default.*taken by Night nurse/s);

  const queued = site.stack.peek(outputs.MaintenanceQueueUrl);
  expect(await site.json('maintenance', 'list')).toContainEqual(expect.objectContaining({ patientId: 'unplugged' }));
  expect(queued).not.toEqual([]);
  expect(site.stack.peek(outputs.MaintenanceQueueUrl)).toEqual(queued);
});

it('says that an alarm is open before it removes a patient, and tells the team before it erases them', async () => {
  expect(await site.refusal('patient', 'remove', 'racing')).toContain('racing has a HIGH alarm open');
  expect((await site.ok('patient', 'remove', 'racing', '--yes')).stderr).toMatch(
    /^warning: .* HIGH alarm open.*\nErased/,
  );
  expect(site.stack.inbox().findLast(({ protocol }) => protocol === 'sms').text).toContain(
    'alarm closed unconfirmed: racing',
  );
});

it("shows a patient's effective settings, and says which a new file drops", async () => {
  const file = join(scratchFolder(), 'settings.json');
  const withFile = (settings: object) => {
    writeFileSync(file, JSON.stringify(settings));
    return ['s1', '--config', file];
  };
  await site.ok('patient', 'add', ...withFile({ limits: { rateLow: { limit: 34 }, spo2Low: { limit: 87 } } }));
  const { stderr } = await site.ok('patient', 'set', ...withFile({ limits: { spo2Low: { limit: 86 } } }));
  expect(stderr).toContain('dropped limits.rateLow.limit = 34.');
  const { stdout } = await site.ok('patient', 'show', 's1');
  expect(stdout).toContain('limits.spo2Low.limit = 86  (their own)\n');
  expect(stdout).toContain('limits.rateLow.limit = 40\n');
  expect((await site.json('patient', 'show', 's1')).settings.limits.spo2Low.limit).toBe(86);
});

it('says when a recording creates its patient, or goes to one who is not monitored', async () => {
  const file = join(scratchFolder(), 'sent.csv');
  writeFileSync(file, 'time,hr\n0,70\n1,71\n');
  expect((await site.ok('send', file)).stderr).toContain('There is no patient sent yet, so this creates them');
  await site.stack.idle();
  await site.ok('patient', 'end', 'sent');
  expect((await site.ok('send', file)).stderr).toContain('Monitoring of sent has ended, so their readings are ignored');
});

it.each([
  ['patient add b1 --teams nowhere', /There is no team nowhere. Make it with "wardline team subscribe nowhere/],
  ['patient add a/b', /must be up to 64 letters/],
  ['patient pause b1 --for 45', /such as 45m/],
  ['team subscribe east --sms 555', /country code/],
  ['team link default --hours 721', /30 days/],
  ['alarms ack 0 --name x', /There is no episode 0/],
])('refuses %s', async (line, message) => {
  expect(await site.refusal(...line.split(' '))).toMatch(message);
});

it('asks CloudFormation only when a stack is named', async () => {
  const asked: string[] = [];
  site.intercept = async ({ service, body }, forward) => {
    if (service !== 'cloudformation') return forward();
    const name = new URLSearchParams(body.toString()).get('StackName');
    asked.push(name);
    const fault = { Type: 'Sender', Code: 'ValidationError', Message: `Stack with id ${name} does not exist` };
    if (name !== 'Ward') return xmlReply(400, { ErrorResponse: { Error: fault } });
    const member = Object.entries(site.stack.outputs).map(([OutputKey, OutputValue]) => ({ OutputKey, OutputValue }));
    return xmlReply(200, {
      DescribeStacksResponse: { DescribeStacksResult: { Stacks: { member: { Outputs: { member } } } } },
    });
  };
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('AWS_ENDPOINT_URL', site.stack.endpoint);
  const list = (...args: string[]) => wardline(['team', 'list', 'default', ...args], { cwd: scratchFolder() });

  expect((await list()).stderr).toMatch(/^error: No local stack is running/);
  expect((await list('--stack', 'Other')).stderr).toBe('error: There is no stack named Other in us-east-1.\n');
  vi.stubEnv('WARDLINE_STACK', 'Ward');
  expect((await list()).stdout).toBe((await site.ok('team', 'list', 'default')).stdout);
  expect(asked).toEqual(['Other', 'Ward']);
});

it('says in one line that the service is out of reach', async () => {
  site.intercept = (call, forward) => (call.caller === 'cli' ? Promise.reject(new Error('cut')) : forward());
  expect(await site.refusal('gateway', 'list')).toMatch(/Can't reach the service/);
});
