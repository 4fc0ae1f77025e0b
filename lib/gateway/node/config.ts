import { readFileSync, statSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import * as v from 'valibot';
import { validated } from '../../validated.js';
import { PatientIdSchema } from '../../vitals/upload.js';
import { GatewayConfigError, reasonOf } from '../errors.js';
import { HttpsConfigSchema, type HttpsGatewayConfig } from '../https-config.js';

const PemSchema = v.pipe(v.string(), v.startsWith('-----BEGIN ', 'must be in PEM form'));

export const GatewayConfigSchema = v.strictObject({
  version: v.literal(1),
  url: v.pipe(
    v.string(),
    v.regex(/^mqtts:\/\/[^\s/]+$/, 'must be mqtts://host:port'),
    v.url('must be mqtts://host:port'),
  ),
  /** The name of the gateway's IoT thing. The policy allows no other. */
  clientId: v.pipe(v.string(), v.regex(/^[\w:-]{1,128}$/, "must be an IoT thing's name")),
  patientId: PatientIdSchema,
  ruleName: v.pipe(v.string(), v.regex(/^\w{1,128}$/, "must be an IoT rule's name")),
  cert: PemSchema,
  key: PemSchema,
  /** Only for a broker that the system's own authorities don't vouch for. */
  ca: v.optional(PemSchema),
  /** The patient's, laid over the installation's. Checked by `parseSettings`. */
  settings: v.unknown(),
});

/** The file that `wardline gateway add` writes for MQTT: all that a gateway needs. */
export type GatewayConfig = v.InferOutput<typeof GatewayConfigSchema>;

/** The part of the config that connects. */
export type GatewayCredentials = Omit<GatewayConfig, 'version' | 'settings'>;

const MAX_CONFIG_BYTES = 1024 * 1024;

export function readGatewayConfig(path: string): GatewayConfig | HttpsGatewayConfig {
  let json: unknown;
  try {
    if (statSync(path).size > MAX_CONFIG_BYTES) throw new Error('it is too large to be one');
    json = JSON.parse(readFileSync(path, 'utf8').trim());
  } catch (cause) {
    // JSON.parse's own message could quote the private key or the token.
    const reason = cause instanceof SyntaxError ? 'it is not JSON' : reasonOf(cause);
    throw new GatewayConfigError(
      `Can't read the gateway config ${path}: ${reason}. "wardline gateway add" writes one.`,
    );
  }
  return checkedConfig(json, `The gateway config ${path}`);
}

export function checkedConfig(input: unknown, subject: string): GatewayConfig | HttpsGatewayConfig {
  if (typeof input === 'object' && input && 'token' in input) return validated(HttpsConfigSchema, input, subject);
  const config = validated(GatewayConfigSchema, input, subject);
  try {
    createSecureContext({ cert: config.cert, key: config.key, ca: config.ca });
  } catch (cause) {
    throw new GatewayConfigError(`${subject}: "cert" and "key" are damaged or not a pair (${reasonOf(cause)}).`);
  }
  return config;
}
