import { isCall, remember } from './episode-history.js';
import { type Delivery, type EpisodeRecord, owe, type TeamChannel } from './episode-record.js';
import { setTimer } from './escalation.js';
import { rankOf } from './ranks.js';

/** How a delivery ended: it was made, alone or in a summary, or it had become needless. */
export type Ending = 'done' | 'in outage' | 'in catch-up' | 'needless';

export function noteDelivered(record: EpisodeRecord, { number, errand }: Delivery, ending: Ending, at: number): void {
  if (!record.pending.some((delivery) => delivery.number === number)) return;
  record.pending = record.pending.filter((delivery) => delivery.number !== number);
  if (ending === 'needless') return;
  if (errand.to === 'operators') remember(record.history, { at, what: 'told-operators' });
  if (errand.to !== 'team') return;
  const { team, channel, purpose } = errand;
  const inSum = ending === 'in outage' || undefined;
  remember(record.history, { at, what: 'told', team, channel, purpose, inSum });
  // An alarm that was told in a catch-up was over by then, and is owed no more.
  if (!isCall(purpose) || ending === 'in catch-up') return;
  const known = record.alarmed.find(isSame(errand));
  if (!known || (known.inSum && !inSum))
    record.alarmed = [...record.alarmed.filter((target) => target !== known), { team, channel, inSum }];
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
  const { teams, cleared, openedAt } = record;
  const listing = cleared ? { teams, isOpen: false } : { teams, isOpen: true, rank: rankOf(record), openedAt };
  const before = record.listing;
  const isListed = JSON.stringify(before) === JSON.stringify(listing);
  if (isListed || record.pending.some(({ errand }) => errand.to === 'lists')) return;
  record.listing = listing;
  owe(record, { to: 'lists', listing, before });
}

function isSame(one: TeamChannel): (other: TeamChannel) => boolean {
  return (other) => one.team === other.team && one.channel === other.channel;
}
