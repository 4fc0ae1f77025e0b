import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { DeleteTopicCommand, SetTopicAttributesCommand, SNSClient } from '@aws-sdk/client-sns';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { SnsAccount } from '../../../infra/local/services/sns-account.js';
import { openCare } from '../../../lib/aws/care.js';
import { teamTopic } from '../../../lib/patients/teams.js';
import { administeredStack } from '../../support/administered.js';
import { ALARM_EMAIL, ALARM_PHONE } from '../../support/assembly.js';
import { BIN } from '../../support/command.js';
import { batchText, publishRaw } from '../../support/raw-upload.js';
import { PROMPT_HISTORY } from '../../support/small-stack.js';

const site = administeredStack(PROMPT_HISTORY);
const [PHONE, EMAIL] = ['+15555550100', 'east@example.com'];
const PAGE_OF_OTHERS = Array.from({ length: 100 }, (_, i) => `+1555555${1000 + i}`);

beforeAll(async () => {
  await site.ok('team', 'subscribe', 'east', '--sms', PHONE, '--email', EMAIL);
  await site.ok('patient', 'add', 'p1', '--teams', 'east');
});
afterEach(() => void Object.assign(site.stack.snsAccount, new SnsAccount()));

async function checks() {
  const { status, stdout, stderr } = await site.run('doctor', '--format', 'json');
  expect(stderr).toBe('');
  const found = JSON.parse(stdout).map(({ check }) => check);
  expect(status).toBe(found.length > 0 ? 1 : 0);
  return found;
}

it.each([
  [[], {}],
  [['sms-sandbox', 'unverified-number', 'no-phone'], { isInSandbox: true, verified: new Set([ALARM_PHONE]) }],
  [['spend-limit'], { monthlyLimitUsd: 1 }],
  [['spend-limit'], { spentUsd: 85 }],
  [['opted-out', 'no-phone'], { optedOut: new Set([...PAGE_OF_OTHERS, PHONE]) }],
  [['unconfirmed-email', 'no-email'], { unconfirmed: new Set([EMAIL]) }],
  [['spend-limit', 'unconfirmed-email', 'no-caregiver'], { unconfirmed: new Set([EMAIL]), spentUsd: 100 }],
  [['unconfirmed-email', 'unconfirmed-email', 'no-operator'], { unconfirmed: new Set([ALARM_EMAIL]) }],
])('finds %j', async (expected, state) => {
  Object.assign(site.stack.snsAccount, state);
  expect(await checks()).toEqual(expected);
});

it("goes on, and says so, when it can't read the spend", async () => {
  site.intercept = async ({ service }, forward) =>
    service === 'monitoring' ? { status: 403, headers: {}, body: '{"__type":"AccessDenied"}' } : forward();
  expect((await site.ok('doctor')).stderr).toMatch(/Can't read this month's SMS spend/);
});

it('finds a missing topic and an empty team, which subscribing mends', async () => {
  await site.ok('team', 'subscribe', 'west', '--sms', PHONE);
  await site.ok('team', 'unsubscribe', 'west', '--sms', PHONE);
  expect((await site.ok('patient', 'add', 'p2', '--teams', 'west,east')).stderr).toMatch(/Team west has no caregiver/);
  const TopicArn = teamTopic(site.stack.outputs.TeamTopicPrefix, 'west', 'sms');
  await new SNSClient(site.stack.clientConfig).send(new DeleteTopicCommand({ TopicArn }));
  expect(await checks()).toEqual(['missing-topics', 'empty-team']);
  await site.ok('team', 'subscribe', 'west', '--email', EMAIL);
  expect(await checks()).toEqual(['no-phone']);
  await site.ok('team', 'subscribe', 'west', '--sms', PHONE);
  expect(await checks()).toEqual([]);
});

it("finds a team's topic under an old key, which subscribing mends", async () => {
  const TopicArn = teamTopic(site.stack.outputs.TeamTopicPrefix, 'east', 'sms');
  const key = { AttributeName: 'KmsMasterKeyId', AttributeValue: 'an-old-key' };
  await new SNSClient(site.stack.clientConfig).send(new SetTopicAttributesCommand({ TopicArn, ...key }));
  expect(await checks()).toEqual(['old-key']);
  await site.ok('team', 'subscribe', 'east', '--sms', PHONE);
  expect(await checks()).toEqual([]);
});

it('finds a patient whose batches are refused, and one whose stored settings are not valid', async () => {
  await publishRaw(site.stack, 'p1', batchText({ version: 7 }));
  const care = openCare(site.stack.clientConfig, site.stack.outputs);
  await care.patients.change('p2', (patient) => ({
    ...patient,
    profile: { ...patient.profile, settings: { detector: 'gone' } },
  }));
  care.destroy();
  const findings = JSON.parse((await site.run('doctor', '--format', 'json')).stdout);
  expect(findings.toSorted((a, b) => a.check.localeCompare(b.check))).toMatchObject([
    { check: 'invalid-settings', problem: expect.stringMatching(/"detector" must be one of .* Patients: p2/) },
    { check: 'refused-batches', problem: expect.stringMatching(/Unknown batch version.* Patients: p1/) },
  ]);
});

describe('--end-to-end', () => {
  const leftBehind = async () => {
    const care = openCare(site.stack.clientConfig, site.stack.outputs);
    const [members, gateways] = [await care.lists.members('doctor-test', 9), await care.gateways.list()];
    care.destroy();
    const listed = [...gateways, ...(await site.json('gateway', 'list')), ...(await site.json('team', 'list'))];
    return [...members, ...listed.filter((each) => JSON.stringify(each).includes('doctor-test'))];
  };

  beforeAll(async () => {
    await site.stack.invoke('watchdog', {});
    await site.stack.idle();
  });

  it('times each hop, tells only the test team, and leaves nothing behind', async () => {
    const before = site.stack.inbox().length;
    const hops = await site.json('doctor', '--end-to-end', '--sms', '+15555550177');
    expect(hops).toEqual(Array(8).fill({ hop: expect.any(String), isOk: true, ms: expect.any(Number) }));
    await site.stack.idle();
    const sent = site.stack.inbox().slice(before);
    expect(new Set(sent.map(({ to }) => to))).toEqual(new Set(['+15555550177']));
    expect(sent[0].text).toContain('HIGH alarm: TEST, no real patient');
    expect(await leftBehind()).toEqual([]);
  });

  it('cleans up after two Ctrl-Cs, and leaves alone a team of that name which someone else made', async () => {
    const child = spawn(process.execPath, [BIN, 'doctor', '--end-to-end', '--local', site.folder]);
    child.stdout.once('data', () => child.kill('SIGINT'));
    child.stderr.once('data', () => child.kill('SIGINT'));
    expect((await once(child, 'close'))[0]).toBe(1);
    expect(await leftBehind()).toEqual([]);

    await site.ok('team', 'subscribe', 'doctor-test', '--sms', '+15555550178');
    expect(await site.refusal('doctor', '--end-to-end')).toContain('has subscribers');
    await site.ok('team', 'unsubscribe', 'doctor-test', '--sms', '+15555550178');
  });

  it('names the hop that fails, whenever garbage is collected, and still cleans up', async () => {
    const refusal = { status: 400, headers: {}, body: JSON.stringify({ __type: 'AccessDeniedException' }) };
    site.intercept = async (call, forward) => (call.caller === 'upload' ? refusal : forward());
    const collecting = ['--expose-gc', '--import', 'data:text/javascript,setInterval(gc, 1500).unref()'];
    const command = [BIN, 'doctor', '--end-to-end', '--wait', '6', '--local', site.folder];
    const child = spawn(process.execPath, [...collecting, ...command], { timeout: 50_000, killSignal: 'SIGKILL' });
    const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
    expect([status, stdout.match(/^FAILED.*\n.*/gm)]).toEqual([
      1,
      [expect.stringMatching(/over HTTPS\n.*503.*log of upload/)],
    ]);
    expect(await leftBehind()).toEqual([]);
  });
});
