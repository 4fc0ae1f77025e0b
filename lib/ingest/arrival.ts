import type { Batch } from '../vitals/batch.js';
import type { Memo } from '../vitals/memo.js';
import { BatchError } from '../vitals/parse-batch.js';
import { parseMessage } from '../vitals/parse-message.js';
import { PATIENT_ID, type Upload } from '../vitals/upload.js';
import { PROBE_PREFIX, type ProbeMark } from './probe-mark.js';

/** A record of the stream. */
export interface StreamRecord {
  readonly sequenceNumber: string;
  /** In base64. */
  readonly data: string;
}

/** What the cloud vouches for, of a gateway's message. */
interface Envelope {
  readonly record: StreamRecord;
  readonly patientId: string;
  readonly gatewayId: string;
  readonly receivedAt: number;
}

export interface Arrival extends Envelope {
  readonly batch: Batch;
  /** A signal that was left out of it, in quotes. */
  readonly unknownSignal?: string;
}

export interface MemoArrival extends Envelope {
  readonly memo: Memo;
}

export type AnyArrival = Arrival | MemoArrival;

export interface Rejection {
  readonly record: StreamRecord;
  readonly patientId: string | undefined;
  /** If it is a patient's batch, and nothing of it could be used. */
  readonly receivedAt?: number;
  readonly reason: string;
}

export interface Probe extends ProbeMark {
  readonly record: StreamRecord;
}

export function decodeRecord(record: StreamRecord): AnyArrival | Rejection | Probe {
  const upload = parseUpload(record.data);
  if (!upload) return { record, patientId: undefined, reason: 'The record did not come from the IoT rule.' };
  const { patientId, gatewayId, receivedAt } = upload;
  if (patientId.startsWith(PROBE_PREFIX)) return { record, id: patientId, receivedAt };
  if (!PATIENT_ID.test(patientId))
    return { record, patientId: undefined, reason: "The topic's patient id is not valid." };
  try {
    return { record, patientId, gatewayId, receivedAt, ...parseMessage(Buffer.from(upload.payload, 'base64')) };
  } catch (error) {
    if (error instanceof BatchError) return { record, patientId, receivedAt, reason: error.message };
    throw error;
  }
}

function parseUpload(data: string): Upload | undefined {
  try {
    // A message published over HTTPS, as the watchdog's probes are, has no client id.
    const upload = JSON.parse(Buffer.from(data, 'base64').toString()) as Upload;
    const { payload, patientId, receivedAt } = upload;
    const gatewayId = upload.gatewayId ?? '';
    const areStrings = typeof payload === 'string' && typeof patientId === 'string' && typeof gatewayId === 'string';
    return areStrings && Number.isSafeInteger(receivedAt) ? { payload, patientId, gatewayId, receivedAt } : undefined;
  } catch {
    return undefined;
  }
}
