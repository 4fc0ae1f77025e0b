import * as v from 'valibot';
import { hashOf, isSecretOf, partsOf, SECRET } from './gateway-record.js';
import { refusal, type UploadReply } from './reply.js';
import type { UploadParts, UploadRequest } from './upload-api.js';

const BodySchema = v.pipe(v.string(), v.parseJson(), v.strictObject({ secret: v.pipe(v.string(), v.regex(SECRET)) }));
const SPENT = refusal(401, 'This link has been used, has expired, or is not valid.');

/**
 * Trades the code in a phone's link for a token, once. The phone makes the token's secret itself, so it can ask again
 * if the reply is lost, and nobody else who has the link can.
 */
export async function enrolPhone(parts: UploadParts, { token, body }: UploadRequest): Promise<UploadReply> {
  const code = partsOf(token);
  if (!code) return SPENT;
  const asked = v.safeParse(BodySchema, body.toString());
  if (!asked.success) return refusal(400, 'The body must be {"secret": 32 random bytes in base64url}.');
  const { secret } = asked.output;
  const stored = await parts.gateways.change(code.id, (record) =>
    record?.invitation &&
    !record.tokenHash &&
    isSecretOf(record.invitation.hash, code.secret) &&
    parts.now() < record.invitation.until
      ? { ...record, tokenHash: hashOf(secret) }
      : undefined,
  );
  const record = stored?.value;
  if (!record || !isSecretOf(record.invitation?.hash, code.secret) || !isSecretOf(record.tokenHash, secret))
    return SPENT;
  const patient = (await parts.patients.get(record.patientId))?.value;
  if (!patient || patient.erasedAt !== undefined) return SPENT;
  const settings = parts.settings.of(patient.profile);
  return { status: 200, body: { version: 1, token: `${record.id}.${secret}`, patientId: record.patientId, settings } };
}
