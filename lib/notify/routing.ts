import { eventNumber } from '../alarms/episode.js';
import { PRIORITIES, type WardEvent } from '../alarms/event.js';
import type { EventJob } from '../patients/jobs.js';
import { channelsFor } from './channels.js';
import { type Purpose, remember } from './episode-history.js';
import { type EpisodeRecord, owe } from './episode-record.js';

export function newRecord({ episodeId, patientId, kind, time, priority }: WardEvent): EpisodeRecord {
  const counts = { turn: 0, reached: 1, repeats: 0, deliveryCount: 0 };
  const about = { episodeId, patientId, kind, label: patientId, teams: [], openedAt: Date.parse(time), priority };
  return { ...about, ...counts, seen: [], alarmed: [], pending: [], history: [] };
}

export function callTeams(record: EpisodeRecord, teams: readonly string[], purpose: Purpose, event: WardEvent): void {
  for (const team of teams)
    for (const channel of channelsFor(event)) owe(record, { to: 'team', team, channel, purpose, event });
}

export function reachedTeams({ teams, reached }: EpisodeRecord): readonly string[] {
  return teams.slice(0, reached);
}

/** An open episode follows its patient. If nobody has taken it, a new first team is called, and escalation starts from there. */
export function assignTeams(record: EpisodeRecord, label: string, teams: readonly string[]): void {
  const isHandover = record.teams.length > 0 && record.teams[0] !== teams[0];
  Object.assign(record, { label, teams });
  if (!isHandover) return;
  Object.assign(record, { reached: 1, repeats: 0 });
  if (record.raised && !record.taken && !record.snoozed) callTeams(record, [teams[0]], 'unanswered', record.raised);
}

/** Decides who must hear of an event. One that has arrived before changes nothing. */
export function routeEvent(record: EpisodeRecord, { event, chart }: EventJob, escalateAt: number): void {
  const number = eventNumber(event);
  if (record.seen.includes(number)) return;
  record.seen.push(number);
  const { change, priority, reason } = event;
  const at = Date.parse(event.time);
  remember(record.history, { at, what: change, priority, reason });
  record.openedAt = Math.min(record.openedAt, at);
  if (PRIORITIES.indexOf(priority) > PRIORITIES.indexOf(record.priority)) record.priority = priority;

  if (change === 'cleared') {
    Object.assign(record, { cleared: event, escalateAt: undefined, snoozed: undefined });
  } else {
    if (!record.raised || number > eventNumber(record.raised)) {
      // A worse turn breaks through any answer to the earlier one.
      Object.assign(record, {
        raised: event,
        chart,
        turn: record.turn + 1,
        taken: undefined,
        snoozed: undefined,
        repeats: 0,
      });
      if (priority === 'high' && !record.cleared) record.escalateAt ??= escalateAt;
    }
    callTeams(record, reachedTeams(record), 'alarm', event);
  }
  owe(record, { to: 'events', event });
  if (event.kind !== 'emergency') owe(record, { to: 'maintenance', event });
}

/** Clears an episode from outside. */
export function close(record: EpisodeRecord, reason: string, now: number): void {
  if (record.cleared || !record.raised) return;
  const id = `${record.episodeId}-${Math.max(...record.seen) + 1}`;
  routeEvent(
    record,
    { type: 'event', event: { ...record.raised, id, change: 'cleared', time: new Date(now).toISOString(), reason } },
    now,
  );
}
