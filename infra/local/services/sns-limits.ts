import * as v from 'valibot';
import { EmailSchema, PhoneSchema } from '../../../lib/patients/contacts.js';
import { Refusal } from '../call.js';

const MAX_MESSAGE_BYTES = 256 * 1024;
const MAX_SUBJECT_LENGTH = 99;
const MAX_SMS_LENGTH = 1600;

export type Protocol = 'sms' | 'email';

export function invalid(reason: string): Refusal {
  return new Refusal(400, 'InvalidParameter', `Invalid parameter: ${reason}`);
}

export function checkTopicName(name: string): void {
  if (!/^[\w-]{1,256}$/.test(name)) throw invalid('Topic Name');
}

export function checkEndpoint(protocol: string, endpoint: string): asserts protocol is Protocol {
  if (protocol !== 'sms' && protocol !== 'email') throw invalid('Protocol: the local SNS has only sms and email');
  if (!v.is(protocol === 'sms' ? PhoneSchema : EmailSchema, endpoint)) throw invalid(`Endpoint is not for ${protocol}`);
}

export function checkSubject(subject: string | undefined): void {
  if (subject === undefined) return;
  if (subject === '' || subject.length > MAX_SUBJECT_LENGTH || /\p{Cc}/u.test(subject)) throw invalid('Subject');
}

export function checkSmsLength(text: string): void {
  if (text.length > MAX_SMS_LENGTH) throw invalid('Message too long for an SMS');
}

/** The text for each protocol, and for any other. */
export function textsOf(message: string, structure: string | undefined): Record<Protocol | 'default', string> {
  if (message === '') throw invalid('Empty message');
  if (Buffer.byteLength(message) > MAX_MESSAGE_BYTES) throw invalid('Message too long');
  if (structure === undefined) return { default: message, sms: message, email: message };
  if (structure !== 'json') throw invalid('MessageStructure');
  let texts: Record<string, unknown> | null;
  try {
    texts = JSON.parse(message) as typeof texts;
  } catch {
    throw invalid('Message Structure - JSON message body failed to parse');
  }
  const fallback = texts?.default;
  if (typeof fallback !== 'string') throw invalid('Message Structure - No default entry in JSON message body');
  const text = (own: unknown): string => (typeof own === 'string' ? own : fallback);
  return { default: fallback, sms: text(texts?.sms), email: text(texts?.email) };
}
