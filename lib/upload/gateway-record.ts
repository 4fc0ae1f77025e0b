import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Store } from '../patients/store.js';

/** A gateway that uploads over HTTPS. Its secrets are kept only as hashes. */
export interface GatewayRecord {
  /** Random. It begins the gateway's token and ends its name. */
  readonly id: string;
  readonly name: string;
  readonly patientId: string;
  /** Absent while a phone has yet to enrol. */
  readonly tokenHash?: string;
  /** For a phone: what its link holds, and until when that can be used. */
  readonly invitation?: { readonly hash: string; readonly until: number };
}

export interface GatewayStore extends Store<GatewayRecord> {
  /** Adds to what the gateway has sent in a numbered window of time, unless that has already reached `most`. */
  spend(id: string, window: number, amount: number, most: number): Promise<boolean>;
}

export const INVITATION_DAYS = 7;
export const SECRET = /^[\w-]{43}$/;
const CREDENTIAL = /^([0-9a-f]{16})\.([\w-]{43})$/;

/** A new gateway, and the only copy of its token or, for a phone, of the code in its link. */
export function newGatewayRecord(
  installation: string,
  patientId: string,
  way: 'https' | 'phone',
  now: number,
): { record: GatewayRecord; credential: string } {
  const id = randomBytes(8).toString('hex');
  const secret = randomBytes(32).toString('base64url');
  const hash = hashOf(secret);
  const proof =
    way === 'https' ? { tokenHash: hash } : { invitation: { hash, until: now + INVITATION_DAYS * 86_400_000 } };
  return {
    record: { id, name: `${installation}-${patientId}-${id}`, patientId, ...proof },
    credential: `${id}.${secret}`,
  };
}

export function partsOf(credential: string): { id: string; secret: string } | undefined {
  const [, id, secret] = CREDENTIAL.exec(credential) ?? [];
  return id ? { id, secret } : undefined;
}

/** A secret is 256 random bits, so a fast hash is enough. */
export function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export function isSecretOf(hash: string | undefined, secret: string): boolean {
  return hash !== undefined && timingSafeEqual(Buffer.from(hash), Buffer.from(hashOf(secret)));
}
