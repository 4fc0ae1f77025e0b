import type { Dispatcher } from '../patients/jobs.js';
import type { Telemetry } from '../telemetry.js';
import type { EpisodeRecord, Errand, Listing, TeamErrand } from './episode-record.js';
import type { KeySource } from './links.js';
import { EPISODE_LINK_MS, episodeLink } from './links.js';
import { composeMessage, unansweredNotice } from './messages.js';
import type { EmailAllowance, Messenger } from './messenger.js';

/** From a team to its episodes. */
export interface EpisodeLists {
  listEpisode(record: EpisodeRecord, listing: Listing, before?: Listing): Promise<void>;
}

export interface CourierParts {
  readonly dispatcher: Dispatcher;
  readonly messenger: Messenger;
  readonly lists: EpisodeLists;
  readonly allowance: EmailAllowance;
  readonly keys: KeySource;
  readonly telemetry: Telemetry;
  readonly consoleUrl: string;
  readonly readingsInMessages: boolean;
  now(): number;
}

export type Outcome = 'done' | 'deferred';

/** No team can have this name. */
export const OPERATORS = '_operators';

/** Runs one errand. An email is deferred if its readers have had their fill for this second. */
export async function runErrand(parts: CourierParts, record: EpisodeRecord, errand: Errand): Promise<Outcome> {
  const { messenger, now } = parts;
  const readers =
    errand.to === 'operators'
      ? OPERATORS
      : errand.to === 'team' && errand.channel === 'email'
        ? errand.team
        : undefined;
  if (readers !== undefined && !(await parts.allowance.take(readers, now()))) return 'deferred';
  switch (errand.to) {
    case 'team':
      await tellTeam(parts, record, errand);
      break;
    case 'events':
      await messenger.toEventsTopic(errand.event);
      break;
    case 'maintenance':
      await messenger.toMaintenance(errand.event);
      break;
    case 'operators':
      await messenger.toOperators(unansweredNotice(record, errand.isLastCall));
      break;
    case 'timer':
      await parts.dispatcher.send(
        [{ type: 'wake', episodeId: record.episodeId, isUrgent: true }],
        (errand.at - now()) / 1000,
      );
      break;
    case 'lists':
      await parts.lists.listEpisode(record, errand.listing, errand.before);
  }
  return 'done';
}

async function tellTeam(parts: CourierParts, record: EpisodeRecord, errand: TeamErrand): Promise<void> {
  const { telemetry, readingsInMessages } = parts;
  const keys = await parts.keys
    .current()
    .catch((error: unknown) => telemetry.failure('A message goes without its link', error));
  const now = parts.now();
  const link = keys
    ? episodeLink(parts.consoleUrl, keys, record.episodeId, errand.team, now + EPISODE_LINK_MS)
    : undefined;
  await parts.messenger.toTeam(
    errand.team,
    errand.channel,
    composeMessage(record, errand, { link, readingsInMessages, now }),
  );
  telemetry.count(errand.channel === 'sms' ? 'SmsPublished' : 'EmailsPublished');
}
