import { setTimeout as sleep } from 'node:timers/promises';
import { type KinesisClient, PutRecordsCommand } from '@aws-sdk/client-kinesis';
import { ServiceError } from './errors.js';
import type { HeldRecord } from './quarantine-entry.js';

/** A record is at most 175 KB, and a call takes 5 MB. */
const RECORDS_PER_CALL = 25;
const RETRY_WAITS_MS = [100, 200, 400, 800, 1600];

/** Puts records on the stream, each patient's oldest first. */
export async function putRecords(
  client: KinesisClient,
  streamName: string,
  records: readonly HeldRecord[],
): Promise<void> {
  // One call keeps no order among its records, so a round has at most one of each patient's.
  const rounds: HeldRecord[][] = [];
  const counts = new Map<string, number>();
  for (const record of records.toSorted((a, b) => a.receivedAt - b.receivedAt)) {
    const index = counts.get(record.patientId) ?? 0;
    counts.set(record.patientId, index + 1);
    rounds[index] ??= [];
    rounds[index].push(record);
  }
  for (const round of rounds) while (round.length > 0) await put(client, streamName, round.splice(0, RECORDS_PER_CALL));
}

async function put(
  client: KinesisClient,
  StreamName: string,
  records: readonly HeldRecord[],
  waitsMs = RETRY_WAITS_MS,
): Promise<void> {
  const Records = records.map(({ patientId, data }) => ({
    PartitionKey: patientId,
    Data: Buffer.from(data, 'base64'),
  }));
  const { Records: results = [] } = await client.send(new PutRecordsCommand({ StreamName, Records }));
  const refused = records.filter((_, i) => !results[i]?.SequenceNumber);
  if (refused.length === 0) return;
  if (waitsMs.length === 0) {
    const code = results.find(({ ErrorCode }) => ErrorCode)?.ErrorCode;
    throw new ServiceError(`The stream keeps refusing records: ${code}. Their entries are kept, so run it again.`);
  }
  await sleep(waitsMs[0]);
  await put(client, StreamName, refused, waitsMs.slice(1));
}
