import { crc32 } from 'node:zlib';
import type { Sample } from '../vitals/sample.js';
import type { Arrival } from './arrival.js';
import { filled, isInGap, withGap } from './gaps.js';
import { gatewayNamed, type KnownGateway, type KnownGateways } from './known-gateway.js';

/** A gateway counts from 0 or 1 when it starts afresh. */
const LAST_OPENING_SEQUENCE = 1;
const MAX_OPENINGS = 6;

/** A batch's samples that haven't been seen, by the gateway's own clock. */
export interface Unseen {
  /** Later than all that the gateway sent before. */
  readonly fresh: readonly Sample[];
  /** From a batch that later ones overtook. */
  readonly late: readonly Sample[];
  /** Whether the gateway's clock was set back just before them. */
  readonly isRewound: boolean;
}

export function isNextBatch(known: KnownGateways, { gatewayId, batch }: Arrival): boolean {
  return batch.sequence === gatewayNamed(known, gatewayId).sequence + 1;
}

/**
 * As they were received, except that a batch goes before those of its gateway that are later both by number and by
 * time. Either alone can mislead: a count can start again, and a clock can be set back.
 */
export function inOrder(known: KnownGateways, arrivals: readonly Arrival[]): readonly Arrival[] {
  if (arrivals.length === 1) return arrivals;
  const ordered: Arrival[] = [];
  for (const arrival of arrivals.toSorted((a, b) => a.receivedAt - b.receivedAt)) {
    const { gatewayId, batch } = arrival;
    const isRestart = isOpening(arrival) && batch.sequence <= gatewayNamed(known, gatewayId).sequence;
    const isLater = (other: Arrival): boolean =>
      other.gatewayId === gatewayId && other.batch.sequence > batch.sequence && other.batch.start > batch.start;
    const place = isRestart ? -1 : ordered.findIndex(isLater);
    ordered.splice(place < 0 ? ordered.length : place, 0, arrival);
  }
  return ordered;
}

/** Tells new samples from late ones and from duplicates. */
export function unseenIn(gateway: KnownGateway, arrival: Arrival, samples: readonly Sample[]): Unseen {
  if (isRewound(gateway, arrival, samples[samples.length - 1].time))
    return { fresh: samples, late: [], isRewound: true };
  const isBeforeRewind =
    arrival.receivedAt < gateway.rewoundAt ||
    (arrival.batch.sequence < gateway.rewoundSequence && !isNewOpening(gateway, arrival));
  const from = isBeforeRewind ? -1 : samples.findIndex(({ time }) => !(time <= gateway.lastTime));
  if (from === 0) return { fresh: samples, late: [], isRewound: false };
  const late = samples.slice(0, from < 0 ? undefined : from).filter(({ time }) => isInGap(gateway.gaps, time));
  return { fresh: from < 0 ? [] : samples.slice(from), late, isRewound: false };
}

export function noteSeen(gateway: KnownGateway, arrival: Arrival, { fresh, late, isRewound }: Unseen): void {
  const { batch, receivedAt } = arrival;
  if (late.length > 0) gateway.gaps = filled(gateway.gaps, late[0].time, late[late.length - 1].time);
  if (isOpening(arrival)) gateway.openings = [...gateway.openings, fingerprint(arrival)].slice(-MAX_OPENINGS);
  if (fresh.length === 0) return;
  if (isRewound) {
    gateway.rewoundAt = receivedAt;
    gateway.rewoundSequence = batch.sequence;
    gateway.gaps = gateway.gaps.filter(({ from }) => from >= batch.start);
  } else if (batch.sequence !== gateway.sequence + 1) {
    // Nothing comes before a gateway's very first batch.
    if (batch.sequence > 0 || gateway.lastTime > 0)
      gateway.gaps = withGap(gateway.gaps, gateway.lastTime || 0, batch.start);
    gateway.rewoundSequence = Math.min(gateway.rewoundSequence, batch.sequence);
  }
  gateway.sequence = batch.sequence;
  gateway.lastTime = fresh[fresh.length - 1].time;
  gateway.receivedAt = Math.max(gateway.receivedAt, receivedAt);
}

/** A batch that is wholly in its gateway's past is new if it is later by number, or opens a run that hasn't been seen. */
function isRewound(gateway: KnownGateway, arrival: Arrival, lastTime: number): boolean {
  if (!(lastTime < gateway.lastTime) || arrival.receivedAt < gateway.receivedAt) return false;
  if (arrival.batch.sequence > gateway.sequence) return true;
  const wasOvertaken = isInGap(gateway.gaps, arrival.batch.start);
  return arrival.receivedAt > gateway.receivedAt && isNewOpening(gateway, arrival) && !wasOvertaken;
}

function isOpening({ batch }: Arrival): boolean {
  return batch.sequence <= LAST_OPENING_SEQUENCE;
}

function isNewOpening({ openings }: KnownGateway, arrival: Arrival): boolean {
  return isOpening(arrival) && !openings.includes(fingerprint(arrival));
}

function fingerprint({ batch }: Arrival): number {
  return crc32(String(batch.start)) % 2 ** 16;
}
