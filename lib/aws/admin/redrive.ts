import { KinesisClient } from '@aws-sdk/client-kinesis';
import { decodeRecord } from '../../ingest/arrival.js';
import { partialRefusal } from '../../ingest/gateway-notice.js';
import { PROBE_PREFIX } from '../../ingest/probe-mark.js';
import { ValidationError } from '../../validated.js';
import { MAX_BATCH_BYTES } from '../../vitals/batch.js';
import { onEvery } from './every.js';
import type { Installation } from './installation.js';
import { putRecords } from './put-records.js';
import { type Entry, type HeldRecord, recordOf, uploadIn } from './quarantine-entry.js';
import { QuarantineObjects } from './quarantine-objects.js';

/**
 * Why the entry must stay, if it must. What `detect` has never judged goes on even if it is bad: it is then checked
 * for danger where it can be, and set aside by itself with its own reason.
 */
export function obstacleTo({ source, records, reason }: Entry): string | undefined {
  if (source === 'state') return 'Unreadable state is only kept to be looked at.';
  if (!records) return reason;
  const refusal = source === 'batch' ? refusalOf(records[0]) : undefined;
  return refusal && `It would be refused again. ${refusal}`;
}

function refusalOf({ data }: HeldRecord): string | undefined {
  const decoded = decodeRecord({ sequenceNumber: '', data });
  if ('reason' in decoded) return decoded.reason;
  return 'batch' in decoded ? partialRefusal(decoded) : undefined;
}

/** The entry with another batch in its envelope. */
export function mended(entry: Entry, payload: Buffer): Entry {
  const upload = entry.source !== 'stream' && entry.records && uploadIn(entry.records[0].data);
  if (!upload) throw new ValidationError(`${entry.id} is not one gateway's batch, so it can't be mended.`);
  const record = recordOf({ ...upload, payload: payload.toString('base64') });
  const refusal = payload.length > MAX_BATCH_BYTES ? 'It is over 128 KB.' : refusalOf(record);
  if (refusal) throw new ValidationError(`The mended batch would be refused too. ${refusal}`);
  return { ...entry, records: [record] };
}

/** Puts the entries' records, or one patient's, on the stream, and only then removes them. */
export async function redriveEntries(
  { connection, outputs }: Installation,
  entries: readonly Entry[],
  patientId?: string,
): Promise<void> {
  const records = entries
    .flatMap((entry) => entry.records ?? [])
    // An old probe says nothing about the pipeline now.
    .filter((record) => !record.patientId.startsWith(PROBE_PREFIX))
    .filter((record) => patientId === undefined || record.patientId === patientId);
  await putRecords(new KinesisClient(connection), outputs.StreamName, records);
  const objects = new QuarantineObjects(connection, outputs.QuarantineBucket);
  await onEvery(entries, (entry) => objects.remove(entry, patientId));
}
