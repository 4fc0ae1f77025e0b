import * as v from 'valibot';

/** Letters, digits, dots, hyphens and underscores, so that an id is safe in a topic, a key and an IoT attribute. */
export const PATIENT_ID = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;

export const PatientIdSchema = v.pipe(
  v.string(),
  v.regex(
    PATIENT_ID,
    'must be up to 64 letters, digits, dots, hyphens or underscores, starting with a letter or digit',
  ),
);

/** Where a gateway publishes: Basic Ingest, which hands the message straight to the rule. */
export function uploadTopic(ruleName: string, patientId: string): string {
  return `$aws/rules/${ruleName}/patients/${patientId}/vitals`;
}

/** What the IoT rule puts on the stream for each message. */
export interface Upload {
  /** The gateway's message, in base64. */
  readonly payload: string;
  readonly patientId: string;
  readonly gatewayId: string;
  /** When IoT Core received it, in milliseconds since 1970. */
  readonly receivedAt: number;
}
