import type { GatewayStatus } from '../../lib/gateway/portable.js';
import { clockTime } from '../parts/times.js';

/** All that decides what the patient is told. Times are by the phone's clock. */
export interface Facts extends GatewayStatus {
  readonly now: number;
  /** Unknown until the first reply or failure. */
  readonly isOnline: boolean | undefined;
  /** When the connection last came up. Nothing could be vouched for before that. */
  readonly onlineSince: number;
  readonly hasBacklog: boolean;
  readonly expectsStream: boolean;
  /** The run of good readings from a worn sensor that is going on now, if one is. */
  readonly streamSince?: number;
  /** The latest reading that was typed, or taken now and then. */
  readonly spotAt?: number;
}

export interface Headline {
  readonly tone: 'good' | 'plain' | 'bad';
  readonly title: string;
  readonly advice: string;
}

const NOT_GETTING = 'Your care team is NOT getting your readings';
/** A reading that the cloud hasn't vouched for by then is late. */
const PATIENCE_MS = 30_000;
const SENDING: Headline = { tone: 'plain', title: 'Sending…', advice: 'Please keep this page open.' };

/** Since when there has been a reading that the cloud should have vouched for, and hasn't. */
export function unconfirmedSince({
  now,
  checkedUntil = 0,
  calmMs,
  streamSince,
  spotAt,
  onlineSince,
}: Facts): number | undefined {
  // A receipt vouches for the batch before its own.
  const dueAt = checkedUntil + 2 * calmMs + PATIENCE_MS / 2;
  const since = [
    spotAt !== undefined && checkedUntil < spotAt && spotAt,
    streamSince !== undefined && (checkedUntil < streamSince ? streamSince : now > dueAt && dueAt),
  ].filter((time) => time !== false);
  return since.length > 0 ? Math.max(Math.min(...since), onlineSince) : undefined;
}

/** Good news needs the cloud's word that its detector has seen the readings. */
export function headlineOf(facts: Facts): Headline {
  const { now, pausedUntil, streamSince, spotAt } = facts;
  if (facts.isRevoked)
    return { tone: 'bad', title: NOT_GETTING, advice: 'This phone is no longer set up. Please phone your care team.' };
  if (facts.isEnded)
    return { tone: 'plain', title: 'Your monitoring has ended', advice: 'Nobody is watching your readings.' };
  if (facts.isOnline === false)
    return {
      tone: 'bad',
      title: NOT_GETTING,
      advice: 'There is no connection. They will be sent later. If you feel unwell, phone for help.',
    };
  if (pausedUntil)
    return {
      tone: 'plain',
      title: `Paused until ${clockTime(pausedUntil, now)}`,
      advice: facts.isOwnPause ? 'Put your sensors back on when you can.' : 'Nobody is watching your readings.',
    };
  const since = unconfirmedSince(facts);
  if (since !== undefined && now - since < PATIENCE_MS) return SENDING;
  if (since !== undefined)
    return { tone: 'bad', title: NOT_GETTING, advice: 'They are held up. If you feel unwell, phone for help.' };
  if (streamSince !== undefined)
    return { tone: 'good', title: 'Your care team is getting your readings', advice: 'Please keep this page open.' };
  if (facts.expectsStream)
    return { tone: 'bad', title: NOT_GETTING, advice: 'Please put your sensor on, and switch it on.' };
  if (facts.hasBacklog) return SENDING;
  if (spotAt === undefined)
    return { tone: 'plain', title: 'Ready for your reading', advice: 'Nothing is being sent just now.' };
  return { tone: 'good', title: `Your care team got your reading at ${clockTime(spotAt, now)}`, advice: 'Thank you.' };
}

/** What has become of a call for help. */
export function callHeadlineOf({ call, isOnline, isRevoked }: Facts): Headline | undefined {
  const advice = 'If you cannot wait, phone the emergency number.';
  if (call === 'open') return { tone: 'good', title: 'Your care team is being called', advice };
  if (call === 'unconfirmed')
    return { tone: 'bad', title: 'Your call may NOT have got through', advice: 'Phone the emergency number now.' };
  if (call === 'waiting' && (isOnline === false || isRevoked))
    return { tone: 'bad', title: 'Your call has NOT gone', advice: 'Phone the emergency number now.' };
  return call && { tone: 'plain', title: 'Sending your call…', advice };
}
