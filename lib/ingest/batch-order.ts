import { crc32 } from 'node:zlib';
import type { Arrival } from './arrival.js';
import type { SeenBatches } from './seen-batches.js';
import { isInGap } from './seen-batches.js';

/** A gateway counts from 0 or 1 when it starts afresh. */
const LAST_OPENING_SEQUENCE = 1;
const MAX_OPENINGS = 6;
/** Another gateway has taken over, and isn't working beside the first, once that has been silent for this long. */
const HANDOVER_MS = 120_000;
/** The most by which the lag of a clock is taken to grow, as a share of the time that passes. The rest is a backlog. */
const MOST_DRIFT = 0.01;

export function isNextBatch(seen: SeenBatches, { gatewayId, batch }: Arrival): boolean {
  return batch.sequence === seen.sequence + 1 && crc32(gatewayId) === seen.gateway;
}

/**
 * Whether a batch that is older than the patient's latest sample is new all the same, because its gateway's clock
 * was set back: it is the next by number, or the first of a run that hasn't been seen.
 */
export function isRewound(seen: SeenBatches, arrival: Arrival): boolean {
  const { batch, gatewayId, receivedAt } = arrival;
  if (receivedAt <= seen.receivedAt) return false;
  if (isNextBatch(seen, arrival)) return true;
  const isSoleGateway = crc32(gatewayId) === seen.gateway || receivedAt - seen.receivedAt > HANDOVER_MS;
  const isOpening = batch.sequence <= LAST_OPENING_SEQUENCE && !seen.openings.includes(fingerprint(arrival));
  return isSoleGateway && isOpening && !isInGap(seen, batch.start);
}

export function noteOpening(seen: SeenBatches, arrival: Arrival): void {
  if (arrival.batch.sequence <= LAST_OPENING_SEQUENCE)
    seen.openings = [...seen.openings, fingerprint(arrival)].slice(-MAX_OPENINGS);
}

/** Notes a batch that moves the patient on. `lagMs` is how long after its last sample it was received. */
export function noteInOrder(seen: SeenBatches, arrival: Arrival, lagMs: number): void {
  const grown = seen.lagMs + Math.round(MOST_DRIFT * Math.max(0, arrival.receivedAt - seen.receivedAt));
  seen.lagMs = Number.isNaN(grown) ? lagMs : Math.min(grown, lagMs);
  seen.gateway = crc32(arrival.gatewayId);
  seen.sequence = arrival.batch.sequence;
}

function fingerprint({ batch }: Arrival): number {
  return crc32(String(batch.start)) % 2 ** 16;
}
