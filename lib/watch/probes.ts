import { createHash } from 'node:crypto';
import { PROBE_PREFIX, type ProbeMark } from '../ingest/probe-mark.js';

/** A shard's range of hashed partition keys. */
export interface Shard {
  readonly from: bigint;
  readonly to: bigint;
}

export interface Prober {
  /** The stream's open shards. */
  shards(): Promise<Shard[]>;
  send(probeId: string): Promise<void>;
}

/** After an outage of IoT Core, gateways get this long to reconnect before anyone is called. */
const GRACE_MS = 180_000;

/** Up to when silence on this shard is the gateways' own, if that is known. */
export function pipelineTime(mark: ProbeMark | undefined): number | undefined {
  return mark && mark.receivedAt - (mark.resumedAt ?? 0) >= GRACE_MS ? mark.receivedAt : undefined;
}

/** Kinesis places a record by the MD5 of its partition key. */
export function shardIndexOf(shards: readonly Shard[], partitionKey: string): number {
  const hash = BigInt(`0x${createHash('md5').update(partitionKey).digest('hex')}`);
  return shards.findIndex(({ from, to }) => hash >= from && hash <= to);
}

/** Enough to hit a shard with a ten-thousandth of the keys, and few enough to try each minute. */
const MAX_TRIES = 100_000;

/** For each shard, the first probe id that lands in it. */
export function probeIdsFor(shards: readonly Shard[]): string[] {
  const ids = shards.map(() => '');
  for (let n = 0, missing = shards.length; missing > 0 && n < MAX_TRIES; n++) {
    const index = shardIndexOf(shards, PROBE_PREFIX + n);
    if (ids[index] !== '') continue;
    ids[index] = PROBE_PREFIX + n;
    missing--;
  }
  return ids;
}
