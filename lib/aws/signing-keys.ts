import { randomBytes } from 'node:crypto';
import {
  GetSecretValueCommand,
  PutSecretValueCommand,
  type SecretsManagerClient,
} from '@aws-sdk/client-secrets-manager';
import * as v from 'valibot';
import { WardlineError } from '../errors.js';
import type { KeySource, Keys } from '../notify/links.js';

class SigningKeyError extends WardlineError {}

const SECRET_VERSION = 1;
const key = v.pipe(v.string(), v.minLength(32));
const SecretSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.literal(SECRET_VERSION), current: key, previous: v.optional(key) }),
);

/** A rotation takes this long to reach every container. */
const CACHE_MS = 60_000;
/** If the secret can't be read, keys already known serve for this long. */
const STALE_MS = 3_600_000;

/** The keys that sign links, in Secrets Manager. */
export class SigningKeys implements KeySource {
  private known?: { readonly keys: Keys; readonly at: number };
  private reading?: Promise<Keys>;

  constructor(
    private readonly client: SecretsManagerClient,
    private readonly secretId: string,
  ) {}

  async current(maxAgeMs = CACHE_MS): Promise<Keys> {
    const { known } = this;
    if (known && Date.now() - known.at < maxAgeMs) return known.keys;
    this.reading ??= this.read().finally(() => {
      this.reading = undefined;
    });
    return this.reading.catch((error: unknown) => {
      if (known && Date.now() - known.at < STALE_MS) return known.keys;
      throw error;
    });
  }

  /** Ends every ward link. Alarm links last until they expire or the next rotation, unless they are revoked too. */
  async rotate({ revokeAlarmLinks = false }: { readonly revokeAlarmLinks?: boolean } = {}): Promise<void> {
    const keys = {
      current: randomBytes(32).toString('base64url'),
      previous: revokeAlarmLinks ? undefined : (await this.read()).current,
    };
    const SecretString = JSON.stringify({ version: SECRET_VERSION, ...keys });
    await this.client.send(new PutSecretValueCommand({ SecretId: this.secretId, SecretString }));
    this.known = { keys, at: Date.now() };
  }

  private async read(): Promise<Keys> {
    const { SecretString } = await this.client.send(new GetSecretValueCommand({ SecretId: this.secretId }));
    // Not `validated`, whose message would quote the secret.
    const parsed = v.safeParse(SecretSchema, SecretString);
    if (!parsed.success)
      throw new SigningKeyError(
        'The signing secret is not in a known format. Run "wardline key rotate --revoke-alarm-links".',
      );
    this.known = { keys: parsed.output, at: Date.now() };
    return parsed.output;
  }
}
