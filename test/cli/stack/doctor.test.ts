import { DeleteTopicCommand, SNSClient } from '@aws-sdk/client-sns';
import { afterEach, beforeAll, expect, it } from 'vitest';
import { SnsAccount } from '../../../infra/local/services/sns-account.js';
import { teamTopic } from '../../../lib/patients/teams.js';
import { administeredStack } from '../../support/administered.js';
import { ALARM_EMAIL, ALARM_PHONE } from '../../support/assembly.js';

const site = administeredStack();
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
  [['sms-sandbox', 'unverified-number'], { isInSandbox: true, verified: new Set([ALARM_PHONE]) }],
  [['spend-limit'], { monthlyLimitUsd: 1 }],
  [['spend-limit'], { spentUsd: 85 }],
  [['opted-out'], { optedOut: new Set([...PAGE_OF_OTHERS, PHONE]) }],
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
  expect(await checks()).toEqual([]);
});
