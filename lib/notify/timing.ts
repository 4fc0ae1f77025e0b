import { eventNumber } from '../alarms/episode.js';
import type { Situation } from '../patients/situation.js';
import { isCall } from './episode-history.js';
import type { Delivery, EpisodeRecord, TeamErrand } from './episode-record.js';

/** When and how a team's message goes. */
export type Timing = 'now' | 'after the backlog' | 'with the outage' | 'with the catch-up' | 'never';

/** An event older than this when it is sent was found in a backlog. */
export const FRESH_MS = 120_000;
const LONGEST_HOLD_MS = 60_000;

/** Decides by what is true of the patient now, which may not be what was true when the message was first owed. */
export function timingOf(
  record: EpisodeRecord,
  errand: TeamErrand,
  held: Delivery['held'],
  situation: Situation,
  now: number,
): Timing {
  const { purpose, event, team } = errand;
  if (purpose === 'taken') return record.taken && !record.cleared ? 'now' : 'never';
  if (isCall(purpose) && !record.teams.includes(team)) return 'never';
  const isOver = isOverNow(record, situation);
  if (isCall(purpose) && purpose !== 'alarm' && (isOver || record.taken)) return 'never';
  if (event.kind === 'no-data' && isCall(purpose))
    return isOver ? 'never' : situation.alarm ? 'now' : 'with the outage';
  if (errand.inSum) return 'with the outage';

  const isFromBacklog =
    purpose === 'alarm' || purpose === 'all-clear' ? now - Date.parse(event.time) > FRESH_MS : false;
  if (!isFromBacklog && event.kind !== 'no-data') return 'now';
  const isCatchingUp = now - situation.readUntil > FRESH_MS && situation.readUntil !== held?.readUntil;
  if (isCatchingUp && now - (held?.since ?? now) < LONGEST_HOLD_MS) return 'after the backlog';
  if (isOver) return 'with the catch-up';
  // The episode's latest event makes the call.
  return eventNumber(event) + 1 < (situation.alarm?.eventCount ?? 0) ? 'never' : 'now';
}

function isOverNow({ episodeId, cleared }: EpisodeRecord, { isKnown, alarm, silenceId }: Situation): boolean {
  return cleared !== undefined || (isKnown && episodeId !== alarm?.episodeId && episodeId !== silenceId);
}
