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

/** What the IoT rule, or the `upload` function, puts on the stream for each message. */
export interface Upload {
  /** The gateway's message, in base64. */
  readonly payload: string;
  readonly patientId: string;
  readonly gatewayId: string;
  /** When the cloud received it, in milliseconds since 1970. */
  readonly receivedAt: number;
}

/** The reply to a message over HTTPS. It is all that a gateway's token can read. Times are by the cloud's clock. */
export interface Receipt {
  readonly receivedAt: number;
  /** The number of this gateway's latest batch that has been through the detector. */
  readonly checkedSequence?: number;
  /** The priority of the patient's open emergency, and whether a call for help is part of it. */
  readonly alarm?: 'medium' | 'high';
  readonly isCallOpen?: true;
  readonly pausedUntil?: number;
  /** The pause is the patient's own, so they can end it. */
  readonly isOwnPause?: true;
  readonly isEnded?: true;
  /** Left out for a request that quotes their tag. */
  readonly settings?: unknown;
  readonly settingsTag?: string;
  /** What is wrong with a batch that was taken all the same. */
  readonly warning?: string;
}
