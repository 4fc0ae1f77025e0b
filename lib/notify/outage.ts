import type { Store } from '../patients/store.js';
import type { Delivery, EpisodeRecord, TeamErrand } from './episode-record.js';
import { outageEnded, outageMessage } from './messages.js';
import type { Message } from './messenger.js';
import type { Attempt, Outcome } from './outcome.js';
import type { OpenLists } from './ranks.js';

/** What one team was last told, on one channel, of patients who went silent together. */
export interface Outage {
  /** When the patients that were counted went silent, roughly, and when they were counted. */
  readonly around: number;
  readonly toldAt: number;
  /** When they were told that it had ended. */
  readonly overAt?: number;
  /** The latest count, told or not. */
  readonly count: number;
  /** Nobody may send before this: the count is still growing, or another invocation is sending. */
  readonly sendAt: number;
}

export interface OutageParts {
  readonly outages: Store<Outage>;
  readonly episodes: Store<EpisodeRecord>;
  readonly lists: OpenLists;
}

export interface OutageAttempt extends Attempt {
  readonly held: Delivery['held'];
  send(message: Message): Promise<Outcome>;
  /** Sends the errand's own message, about one patient. */
  sendAlone(): Promise<Outcome>;
}

/** This many of a team's patients, who went silent within this time of one of them, are an outage. */
const LEAST_PATIENTS = 3;
const TOGETHER_MS = 300_000;
/** A summary stands for its patients for this long, and the next doesn't come sooner than the gap. */
const STANDS_MS = 900_000;
const LEAST_GAP_MS = 300_000;
/** The time that the teams' lists get to fill or empty, and the age up to which an episode waits for them. */
const SETTLE_MS = 5000;
const YOUNG_MS = 60_000;
const MAX_NAMED = 8;
const NONE_YET: Outage = { around: 0, toldAt: 0, overAt: 0, count: 0, sendAt: 0 };

/** Tells a team of a silence or of its end: alone, or in one message for all who went silent at that time. */
export function tellOfSilence(
  parts: OutageParts,
  record: EpisodeRecord,
  errand: TeamErrand,
  attempt: OutageAttempt,
): Promise<Outcome> {
  const { now, held } = attempt;
  const isEnding = errand.purpose === 'all-clear';
  const isYoung = now - (record.createdAt ?? 0) < YOUNG_MS;
  if (!held && (isEnding || isYoung)) return Promise.resolve({ until: now + SETTLE_MS, held: { since: now } });
  return isEnding ? tellEnd(parts, record, errand, attempt) : tellStart(parts, record, errand, attempt, isYoung);
}

async function tellStart(
  parts: OutageParts,
  record: EpisodeRecord,
  errand: TeamErrand,
  { now, deadline, send, sendAlone }: OutageAttempt,
  isYoung: boolean,
): Promise<Outcome> {
  const id = idOf(errand);
  const known = await parts.outages.get(id);
  const { around, toldAt, count, sendAt } = known?.value ?? NONE_YET;
  const wasCounted = Math.abs(record.openedAt - around) <= TOGETHER_MS && (record.createdAt ?? 0) <= toldAt;
  if (wasCounted && now - toldAt < STANDS_MS) return 'in outage';
  if (now < sendAt) return { until: Math.min(sendAt, now + SETTLE_MS) };

  const others = await silentWith(parts, record, errand, TOGETHER_MS);
  if (others.length + 1 < LEAST_PATIENTS) return sendAlone();
  if (now < toldAt + LEAST_GAP_MS) return { until: toldAt + LEAST_GAP_MS };
  const isGrowing = isYoung && others.length + 1 !== count;
  const counted = { count: others.length + 1, sendAt: isGrowing ? now + SETTLE_MS : deadline };
  if (!(await claim(parts, id, sendAt, counted)) || isGrowing) return { until: now + SETTLE_MS };

  const named = await Promise.all(
    others.slice(0, MAX_NAMED - 1).map((other) => parts.episodes.get(other).catch(() => undefined)),
  );
  const outcome = await send(
    outageMessage([record, ...named.flatMap((each) => each?.value ?? [])], counted.count, errand.channel),
  );
  if (outcome !== 'done') return outcome;
  await parts.outages.change(id, () => ({
    ...counted,
    around: record.openedAt,
    toldAt: now,
    sendAt: now,
  }));
  return 'in outage';
}

/** The patients come back one by one, and the team hears once, when too few of its patients are silent to be an outage. */
async function tellEnd(
  parts: OutageParts,
  record: EpisodeRecord,
  errand: TeamErrand,
  { now, deadline, send, sendAlone }: OutageAttempt,
): Promise<Outcome> {
  const id = idOf(errand);
  const { overAt, sendAt } = (await parts.outages.get(id))?.value ?? NONE_YET;
  // Those who were still silent then are told of one by one.
  if (overAt !== undefined) return Date.parse(errand.event.time) > overAt ? sendAlone() : 'needless';
  if (now < sendAt) return { until: Math.min(sendAt, now + SETTLE_MS) };
  const left = await silentWith(parts, record, errand, Number.POSITIVE_INFINITY, LEAST_PATIENTS);
  if (left.length >= LEAST_PATIENTS) return 'needless';
  if (!(await claim(parts, id, sendAt, { sendAt: deadline }))) return { until: now + SETTLE_MS };
  const outcome = await send(outageEnded(left.length, errand.channel));
  if (outcome !== 'done') return outcome;
  await parts.outages.change(id, (outage = NONE_YET) => ({ ...outage, overAt: now, sendAt: now }));
  return 'in outage';
}

function idOf({ team, channel }: TeamErrand): string {
  return `${team}#${channel}`;
}

/** Makes the change unless another invocation has made one since `sendAt` was read. */
async function claim({ outages }: OutageParts, id: string, sendAt: number, change: Partial<Outage>): Promise<boolean> {
  let isMine = false;
  await outages.change(id, (outage = NONE_YET) => {
    isMine = outage.sendAt === sendAt;
    return isMine ? { ...outage, ...change } : undefined;
  });
  return isMine;
}

/** The ids of the team's other silences that began within that time of this one. */
async function silentWith(
  { lists }: OutageParts,
  { episodeId, openedAt }: EpisodeRecord,
  { team }: TeamErrand,
  withinMs: number,
  limit = Number.POSITIVE_INFINITY,
): Promise<string[]> {
  const ids: string[] = [];
  for await (const other of lists.openEntries(team, 'no-data')) {
    const isWith = other.episodeId !== episodeId && Math.abs((other.openedAt ?? 0) - openedAt) <= withinMs;
    if (isWith && ids.push(other.episodeId) >= limit) break;
  }
  return ids;
}
