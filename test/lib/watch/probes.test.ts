import { expect, it } from 'vitest';
import { nextMark } from '../../../lib/ingest/probe-mark.js';
import { pipelineTime, probeIdsFor, shardIndexOf } from '../../../lib/watch/probes.js';

it('finds a probe for each of many uneven shards', () => {
  const edges = Array.from({ length: 41 }, (_, i) => (2n ** 128n * BigInt(i * i)) / 1600n);
  const shards = edges.slice(1).map((edge, i) => ({ from: edges[i], to: edge - 1n }));
  expect(probeIdsFor(shards).map((id) => shardIndexOf(shards, id))).toEqual([...shards.keys()]);
});

it('gives gateways three minutes to come back after an outage', () => {
  let mark: ReturnType<typeof nextMark>;
  const times = [100, 101, 130, 131, 132, 133].map((minute) => {
    mark = nextMark(mark, { id: 'probe', receivedAt: minute * 60_000 });
    return pipelineTime(mark);
  });
  expect(times).toEqual([100 * 60_000, 101 * 60_000, undefined, undefined, undefined, 133 * 60_000]);
});
