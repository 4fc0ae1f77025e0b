import { FIRST_LIMIT_USD, type SmsAccount } from '../../lib/aws/admin/sms-account.js';
import { OPERATORS, type Subscriber, type Team } from '../../lib/aws/admin/team-topics.js';
import { subscribeCommand, titleOf } from './team-checks.js';

/** Something that would stop a message. */
export interface Finding {
  readonly check: string;
  readonly problem: string;
  readonly mend: string;
}

export interface Monitored {
  readonly id: string;
  readonly teams: readonly string[];
  /** Why a batch of theirs was lately refused, and why their stored settings aren't in force. */
  readonly refusal?: string;
  readonly invalidSettings?: string;
}

const NEAR_LIMIT_SHARE = 0.8;
const IDS_SHOWN = 5;

/** `teams` holds the operators and every team that a patient names. */
export function findingsOf(sms: SmsAccount, teams: readonly Team[], patients: readonly Monitored[]): Finding[] {
  const isUsingSms = teams.some(({ subscribers }) => subscribers.some(({ channel }) => channel === 'sms'));
  const isSpent = (sms.spentUsd ?? 0) >= sms.monthlyLimitUsd;
  const isReached = (subscriber: Subscriber): boolean =>
    !obstacle(sms, subscriber, '') && !(isSpent && subscriber.channel === 'sms');
  const reached = new Map(teams.map(({ name, subscribers }) => [name, subscribers.filter(isReached)]));
  const noOperator = {
    check: 'no-operator',
    problem: 'No operator can be reached, so nobody hears of a stalled pipeline or an unanswered alarm.',
    mend: `Run ${subscribeCommand(OPERATORS)}.`,
  };
  return [
    ...(isUsingSms ? accountFindings(sms) : []),
    ...teams.flatMap((team) => [...teamFindings(sms, team)]),
    ...patientFindings(patients, reached),
    ...(reached.get(OPERATORS)?.length ? [] : [noOperator]),
  ];
}

function* accountFindings({ isInSandbox, monthlyLimitUsd, spentUsd }: SmsAccount): Generator<Finding> {
  if (isInSandbox) {
    yield {
      check: 'sms-sandbox',
      problem: 'The account is in the SMS sandbox, and can text only verified numbers.',
      mend: 'In the SNS console, under Text messaging, choose "Exit SMS sandbox".',
    };
  }
  if (monthlyLimitUsd <= FIRST_LIMIT_USD || (spentUsd ?? 0) >= NEAR_LIMIT_SHARE * monthlyLimitUsd) {
    const spent = spentUsd === undefined ? '' : `, and $${spentUsd.toFixed(2)} is spent`;
    yield {
      check: 'spend-limit',
      problem: `The SMS spend limit is $${monthlyLimitUsd} a month${spent}. At the limit, texts stop with no error.`,
      mend: 'Ask AWS for a higher SMS spend quota, then run "aws sns set-sms-attributes --attributes MonthlySpendLimit=USD".',
    };
  }
}

function* teamFindings(sms: SmsAccount, { name, hasTopics, subscribers }: Team): Generator<Finding> {
  if (!hasTopics) {
    yield {
      check: 'missing-topics',
      problem: `A topic of ${titleOf(name)} is missing, so messages to it fail.`,
      mend: name === OPERATORS ? 'Restore the topic that the stack made.' : `Run ${subscribeCommand(name)}.`,
    };
  }
  for (const subscriber of subscribers) {
    const finding = obstacle(sms, subscriber, name);
    if (finding) yield finding;
  }
}

function obstacle(sms: SmsAccount, { channel, address, arn }: Subscriber, team: string): Finding | undefined {
  const who = `${address} (${titleOf(team)})`;
  if (!arn) {
    return {
      check: 'unconfirmed-email',
      problem: `${who} isn't confirmed.`,
      mend: `Confirm it from the email that AWS Notifications sent, as docs/deploying.md says. ${subscribeCommand(team, '--email ADDRESS')} sends it again.`,
    };
  }
  if (channel !== 'sms') return undefined;
  if (sms.optedOut.includes(address)) {
    return {
      check: 'opted-out',
      problem: `${who} has opted out of texts.`,
      mend: `With its owner's consent, run "aws sns opt-in-phone-number --phone-number ${address}".`,
    };
  }
  if (!sms.isInSandbox || sms.verified.includes(address)) return undefined;
  return {
    check: 'unverified-number',
    problem: `${who} isn't verified in the SMS sandbox.`,
    mend: 'In the SNS console, under Text messaging, add it to the sandbox numbers and enter the code it gets.',
  };
}

/** One finding for all the patients who share a gap, so that a large ward's report stays short. */
function patientFindings(patients: readonly Monitored[], reached: ReadonlyMap<string, Subscriber[]>): Finding[] {
  const gaps = new Map<string, { gap: Finding; ids: string[] }>();
  for (const patient of patients) {
    for (const gap of [...gapsOf(patient.teams, reached), ...faultsOf(patient)]) {
      const entry = gaps.get(gap.problem) ?? { gap, ids: [] };
      gaps.set(gap.problem, entry);
      entry.ids.push(patient.id);
    }
  }
  return [...gaps.values()].map(({ gap, ids }) => {
    const more = ids.length > IDS_SHOWN ? ` and ${ids.length - IDS_SHOWN} more` : '';
    return { ...gap, problem: `${gap.problem} Patients: ${ids.sort().slice(0, IDS_SHOWN).join(', ')}${more}.` };
  });
}

function* faultsOf({ refusal, invalidSettings }: Monitored): Generator<Finding> {
  if (refusal) {
    const mend = 'Look at them with "wardline quarantine list --patient ID", and mend the gateway.';
    yield { check: 'refused-batches', problem: `Batches were refused in the last hour. ${refusal}`, mend };
  }
  if (invalidSettings) {
    const problem = `Stored settings aren't valid, so the installation's are used. ${invalidSettings}`;
    yield { check: 'invalid-settings', problem, mend: 'Run "wardline patient set ID --config FILE".' };
  }
}

export function otherKeyFinding(team: string): Finding {
  return {
    check: 'old-key',
    problem: `A topic of ${titleOf(team)} is under another key than this installation's, so messages to it fail.`,
    mend: `Run ${subscribeCommand(team)} for anyone on the team, which sets the key.`,
  };
}

function* gapsOf(teams: readonly string[], reached: ReadonlyMap<string, Subscriber[]>): Generator<Finding> {
  const [first] = teams;
  const empty = teams.filter((team) => !reached.get(team)?.length);
  if (empty.length === teams.length) {
    const problem = `No caregiver can be reached on ${teams.map(titleOf).join(' or ')}, so alarms reach nobody.`;
    yield { check: 'no-caregiver', problem, mend: `Run ${subscribeCommand(first)}.` };
    return;
  }
  for (const team of empty) {
    const problem = `No caregiver can be reached on team ${team}, so its turn to be called is wasted.`;
    yield { check: 'empty-team', problem, mend: `Run ${subscribeCommand(team)}.` };
  }
  if (!empty.includes(first) && !reached.get(first)?.some(({ channel }) => channel === 'sms')) {
    const problem = `Team ${first} has no phone that can be reached, so a high alarm wakes nobody on it.`;
    yield { check: 'no-phone', problem, mend: `Run ${subscribeCommand(first, '--sms NUMBER')}.` };
  }
  if (!empty.includes(first) && !reached.get(first)?.some(({ channel }) => channel === 'email')) {
    const problem = `Team ${first} has no confirmed email address, and medium alarms go by email only.`;
    yield { check: 'no-email', problem, mend: `Run ${subscribeCommand(first, '--email ADDRESS')}.` };
  }
}
