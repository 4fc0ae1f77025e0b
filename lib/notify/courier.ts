import type { Dispatcher } from '../patients/jobs.js';
import type { Situation } from '../patients/situation.js';
import type { Store } from '../patients/store.js';
import type { Telemetry } from '../telemetry.js';
import { type CatchUp, tellInCatchUp } from './catch-up.js';
import { isCall } from './episode-history.js';
import type { Delivery, EpisodeRecord, Listing, TeamErrand } from './episode-record.js';
import { EPISODE_LINK_MS, episodeLink, type KeySource } from './links.js';
import { composeMessage, unansweredNotice } from './messages.js';
import type { EmailAllowance, Message, Messenger } from './messenger.js';
import { type OutageParts, tellOfSilence } from './outage.js';
import type { Outcome } from './outcome.js';
import type { OpenLists } from './ranks.js';
import { catchUpStatement, type Statement, statementOf } from './statements.js';
import { timingOf } from './timing.js';

/** From a team to its episodes. */
export interface EpisodeLists extends OpenLists {
  listEpisode(record: EpisodeRecord, listing: Listing, before?: Listing): Promise<void>;
}

export interface CourierParts extends OutageParts {
  readonly dispatcher: Dispatcher;
  readonly messenger: Messenger;
  readonly lists: EpisodeLists;
  readonly catchUps: Store<CatchUp>;
  readonly allowance: EmailAllowance;
  readonly keys: KeySource;
  readonly telemetry: Telemetry;
  readonly consoleUrl: string;
  readonly readingsInMessages: boolean;
  now(): number;
}

/** One invocation's work on one episode. */
export interface Round {
  readonly record: EpisodeRecord;
  readonly situation: Situation;
  /** Whether a silence is worth an SMS even with no emergency open. */
  readonly alwaysTexts: boolean;
  /** When the invocation is sure to be dead. */
  readonly deadline: number;
}

/** No team can have this name. */
export const OPERATORS = '_operators';
/** A backlog that hasn't moved for this long has ended. */
const BACKLOG_PAUSE_MS = 4000;

export async function runErrand(parts: CourierParts, round: Round, { errand, held }: Delivery): Promise<Outcome> {
  const { messenger, now } = parts;
  const { record } = round;
  switch (errand.to) {
    case 'team':
      return tellTeam(parts, round, errand, held);
    case 'events':
      await messenger.toEventsTopic(errand.event);
      break;
    case 'maintenance':
      await messenger.toMaintenance(errand.event);
      break;
    case 'operators':
      if (record.cleared || record.taken) return 'needless';
      if (!(await parts.allowance.take(OPERATORS, now()))) return 'crowded';
      await messenger.toOperators(unansweredNotice(record, errand.isLastCall));
      break;
    case 'timer': {
      const wake = { type: 'wake', episodeId: record.episodeId, isUrgent: record.kind === 'emergency' } as const;
      await parts.dispatcher.send([wake], (errand.at - now()) / 1000);
      break;
    }
    case 'lists':
      await parts.lists.listEpisode(record, errand.listing, errand.before);
  }
  return 'done';
}

async function tellTeam(
  parts: CourierParts,
  round: Round,
  errand: TeamErrand,
  held: Delivery['held'],
): Promise<Outcome> {
  const { record, situation, deadline } = round;
  const isCalmSilence = record.kind === 'no-data' && situation.isKnown && !situation.alarm;
  if (isCalmSilence && errand.channel === 'sms' && isCall(errand.purpose) && !round.alwaysTexts) return 'needless';
  const now = parts.now();
  const send = (message: Message): Promise<Outcome> => publish(parts, errand, message);
  const say = async (statement: Statement): Promise<Outcome> => {
    const context = {
      link: await linkTo(parts, statement.episodeId, errand.team),
      readingsInMessages: parts.readingsInMessages,
    };
    return send(composeMessage(record, statement, errand.channel, context));
  };
  const sendAlone = (): Promise<Outcome> => say(statementOf(record, errand, situation, now));
  switch (timingOf(record, errand, held, situation, now)) {
    case 'now':
      return sendAlone();
    case 'after the backlog':
      return { until: now + BACKLOG_PAUSE_MS, held: { since: held?.since ?? now, readUntil: situation.readUntil } };
    case 'with the catch-up':
      return tellInCatchUp(parts.catchUps, errand, { now, deadline }, (events) =>
        say(catchUpStatement(events, situation, now)),
      );
    case 'with the outage':
      return tellOfSilence(parts, record, errand, { now, deadline, held, send, sendAlone });
    case 'never':
      return 'needless';
  }
}

async function linkTo(parts: CourierParts, episodeId: string, team: string): Promise<string | undefined> {
  const keys = await parts.keys
    .current()
    .catch((error: unknown) => parts.telemetry.failure('A message goes without its link', error));
  return keys ? episodeLink(parts.consoleUrl, keys, episodeId, team, parts.now() + EPISODE_LINK_MS) : undefined;
}

async function publish(parts: CourierParts, { team, channel }: TeamErrand, message: Message): Promise<Outcome> {
  if (channel === 'email' && !(await parts.allowance.take(team, parts.now()))) return 'crowded';
  await parts.messenger.toTeam(team, channel, message);
  parts.telemetry.count(channel === 'sms' ? 'SmsPublished' : 'EmailsPublished');
  return 'done';
}
