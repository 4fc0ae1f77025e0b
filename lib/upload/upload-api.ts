import { partialRefusal } from '../ingest/gateway-notice.js';
import type { Patient } from '../patients/patient.js';
import type { PatientSettings } from '../patients/patient-settings.js';
import type { Store } from '../patients/store.js';
import type { Telemetry } from '../telemetry.js';
import { sampleCount } from '../vitals/batch.js';
import { BatchError } from '../vitals/parse-batch.js';
import { type Message, parseMessage } from '../vitals/parse-message.js';
import type { Upload } from '../vitals/upload.js';
import { type GatewayRecord, type GatewayStore, isSecretOf, partsOf } from './gateway-record.js';
import { receiptFor } from './receipt.js';
import { refusal, type UploadReply } from './reply.js';

export interface UploadParts {
  readonly gateways: GatewayStore;
  readonly patients: Store<Patient>;
  readonly settings: PatientSettings;
  readonly stream: { put(upload: Upload): Promise<void> };
  readonly telemetry: Telemetry;
  now(): number;
}

export interface UploadRequest {
  readonly token: string;
  readonly body: Buffer;
  /** Of the settings that the gateway has. */
  readonly settingsTag?: string;
}

// One gateway's allowance is about a twentieth of a shard. A message counts once for each started unit of its size.
const WINDOW_MS = 10_000;
const UNIT_BYTES = 4096;
const UNITS = 100;
/** Only for messages without samples, so that a call for help is never kept waiting by its own gateway's backlog. */
const SPARE_UNITS = 20;

const UNKNOWN_TOKEN = refusal(401, 'This token is not valid, or has been revoked.');

/** Puts a gateway's message on the stream, as the IoT rule would. It throws if the stream may not have it. */
export async function acceptUpload(
  parts: UploadParts,
  { token, body, settingsTag }: UploadRequest,
): Promise<UploadReply> {
  const { gateways, patients, settings, stream, telemetry } = parts;
  const credential = partsOf(token);
  const gateway = credential && (await gateways.get(credential.id))?.value;
  if (!gateway || !isSecretOf(gateway.tokenHash, credential.secret)) return UNKNOWN_TOKEN;

  const receivedAt = parts.now();
  const message = readMessage(body);
  const isEmpty = 'batch' in message && sampleCount(message.batch) === 0;
  const isSpare = isEmpty || ('memo' in message && message.memo.memo !== 'stored');
  if (!(await isAllowed(parts, gateway, body.length, isSpare, receivedAt))) {
    telemetry.count('UploadsThrottled');
    const seconds = Math.ceil((WINDOW_MS - (receivedAt % WINDOW_MS)) / 1000);
    return refusal(429, `This gateway is sending too much. Send it again in ${seconds} s.`, seconds);
  }
  if (message instanceof BatchError) {
    telemetry.count('UploadsRefused');
    return refusal(400, message.message);
  }

  const { patientId, name: gatewayId } = gateway;
  const [stored] = await Promise.all([
    patients.get(patientId).catch((error: unknown) => telemetry.failure('A receipt goes without its patient', error)),
    isEmpty || stream.put({ payload: body.toString('base64'), patientId, gatewayId, receivedAt }),
  ]);
  if (stored?.value.erasedAt !== undefined) return UNKNOWN_TOKEN;
  const asked = { gatewayId, receivedAt, knownTag: settingsTag };
  const receipt = stored ? receiptFor(stored.value, settings.of(stored.value.profile), asked) : { receivedAt };
  const warning = 'batch' in message && !isEmpty ? partialRefusal({ ...message, receivedAt }) : undefined;
  return { status: 202, body: { ...receipt, warning } };
}

function readMessage(body: Buffer): Message | BatchError {
  try {
    return parseMessage(body);
  } catch (error) {
    if (error instanceof BatchError) return error;
    throw error;
  }
}

/** If it can't be counted, it is allowed. */
function isAllowed(
  { gateways, telemetry }: UploadParts,
  { id }: GatewayRecord,
  bytes: number,
  isSpare: boolean,
  now: number,
): Promise<boolean> {
  const units = Math.max(1, Math.ceil(bytes / UNIT_BYTES));
  // No message takes the count past its own ceiling, and so into what is spare.
  const most = (isSpare ? UNITS + SPARE_UNITS : UNITS) - Math.min(units, UNITS) + 1;
  return gateways.spend(id, Math.floor(now / WINDOW_MS), Math.min(units, UNITS), most).catch((error: unknown) => {
    telemetry.failure('An upload was not counted', error);
    return true;
  });
}
