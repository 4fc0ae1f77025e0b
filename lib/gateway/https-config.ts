import * as v from 'valibot';
import { PatientIdSchema } from '../vitals/upload.js';

/** All that a gateway with its own transport needs. */
export const BareConfigSchema = v.object({
  version: v.literal(1),
  patientId: PatientIdSchema,
  /** The patient's, laid over the installation's. Checked by `parseSettings`. */
  settings: v.optional(v.unknown()),
});

export const HttpsConfigSchema = v.strictObject({
  ...BareConfigSchema.entries,
  url: v.pipe(
    v.string(),
    v.regex(
      /^(https:\/\/[^\s/?#@]+|http:\/\/(127\.0\.0\.1|localhost)(:\d+)?)\/[^\s?#]*$/,
      'must be an https:// address, or http:// on this machine',
    ),
  ),
  token: v.pipe(v.string(), v.regex(/^[\w.-]+$/, 'must be a token from "wardline gateway add"')),
});

export type BareConfig = v.InferOutput<typeof BareConfigSchema>;
/** The file that `wardline gateway add --https` writes. */
export type HttpsGatewayConfig = v.InferOutput<typeof HttpsConfigSchema>;
