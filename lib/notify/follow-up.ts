import { remember } from './episode-history.js';
import { type Delivery, type EpisodeRecord, owe, type TeamChannel } from './episode-record.js';
import { setTimer } from './escalation.js';

export function noteDelivered(record: EpisodeRecord, { number, errand }: Delivery, at: number): void {
  if (!record.pending.some((delivery) => delivery.number === number)) return;
  record.pending = record.pending.filter((delivery) => delivery.number !== number);
  if (errand.to === 'operators') remember(record.history, { at, what: 'told-operators' });
  if (errand.to !== 'team') return;
  const { team, channel, purpose } = errand;
  remember(record.history, { at, what: 'told', team, channel, purpose });
  const isAlarm = purpose !== 'all-clear' && purpose !== 'taken';
  if (isAlarm && !record.alarmed.some(isSame(errand))) record.alarmed.push({ team, channel });
}

/** Adds what follows from the record as it now stands. It runs after every change. */
export function followUp(record: EpisodeRecord, now: number): void {
  oweAllClears(record);
  oweListing(record);
  setTimer(record, now);
}

/** An all-clear goes wherever the alarm went, and never ahead of it. */
function oweAllClears(record: EpisodeRecord): void {
  const event = record.cleared;
  if (!event) return;
  const isWaiting = (target: TeamChannel): boolean =>
    record.pending.some(({ errand }) => errand.to === 'team' && isSame(target)(errand));
  const ready = record.alarmed.filter((target) => !isWaiting(target));
  record.alarmed = record.alarmed.filter(isWaiting);
  for (const target of ready) owe(record, { to: 'team', ...target, purpose: 'all-clear', event });
}

/** One change to the lists at a time, so that two can't cross. */
function oweListing(record: EpisodeRecord): void {
  const listing = { teams: record.teams, isOpen: !record.cleared };
  const before = record.listing;
  const isListed = before?.isOpen === listing.isOpen && before.teams.join() === listing.teams.join();
  if (isListed || record.pending.some(({ errand }) => errand.to === 'lists')) return;
  record.listing = listing;
  owe(record, { to: 'lists', listing, before });
}

function isSame(one: TeamChannel): (other: TeamChannel) => boolean {
  return (other) => one.team === other.team && one.channel === other.channel;
}
