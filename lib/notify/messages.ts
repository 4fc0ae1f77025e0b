import type { WardEvent } from '../alarms/event.js';
import type { Channel } from '../patients/teams.js';
import type { EpisodeRecord } from './episode-record.js';
import { SMS_LENGTH, shortened, toGsm } from './gsm.js';
import type { Message } from './messenger.js';
import type { Statement } from './statements.js';

export interface MessageContext {
  /** Absent if the signing key couldn't be read: an alarm without its link is still an alarm. */
  readonly link?: string;
  readonly readingsInMessages: boolean;
}

type About = Pick<EpisodeRecord, 'patientId' | 'label'>;

const MAX_SUBJECT_LENGTH = 99;
const LEAST_LABEL_LENGTH = 12;
const LEAST_DETAIL_LENGTH = 12;

/** What a caregiver reads. It holds no health data unless the provider opted in. */
export function composeMessage(about: About, statement: Statement, channel: Channel, context: MessageContext): Message {
  return channel === 'sms' ? { text: smsOf(about, statement, context) } : emailOf(about, statement, context);
}

/** A label in another script would be all question marks, so the id stands in for it. */
function plainLabel({ label, patientId }: About): string {
  const plain = toGsm(label);
  return plain.replace(/[^?]/g, '').length > plain.length / 4 ? patientId : plain;
}

function smsOf(
  about: About,
  { title, remark, events }: Statement,
  { link, readingsInMessages }: MessageContext,
): string {
  const tail = link ? ` ${link}` : '';
  // Words that can be spared give way to the patient's label.
  const isTight =
    `Wardline ${title}: ${tail}`.length + Math.min(plainLabel(about).length, LEAST_LABEL_LENGTH) > SMS_LENGTH;
  const lead = isTight ? `${title.replace(' alarm still', ' still')}: ` : `Wardline ${title}: `;
  const room = SMS_LENGTH - lead.length - tail.length;
  const aside = remark ? ` (${remark})` : '';
  const label = shortened(plainLabel(about), Math.min(room, Math.max(room - aside.length, LEAST_LABEL_LENGTH)));
  const head = label.length + aside.length <= room ? `${label}${aside}` : label;
  const spare = room - head.length;
  const hasDetail = readingsInMessages && spare >= LEAST_DETAIL_LENGTH && events.length === 1;
  return `${lead}${head}${hasDetail ? wholeWords(`. ${toGsm(events[0].reason)}`, spare) : ''}${tail}`;
}

/** A number that is cut short reads as another number. */
function wholeWords(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, text.lastIndexOf(' ', length));
}

function emailOf(about: About, statement: Statement, { link, readingsInMessages }: MessageContext): Message {
  const { title, remark, advice, events, isCall } = statement;
  const headline = (label: string): string => `Wardline ${title}: ${label}${remark ? ` (${remark})` : ''}`;
  const facts = ({ reason, time, id }: WardEvent): string =>
    `${readingsInMessages ? `${reason}\n` : ''}Time: ${time}\nEvent: ${id}`;
  const lines = [
    headline(about.label),
    advice,
    link && `${isCall ? 'See why, and take it' : 'Details'}: ${link}`,
    ...events.map(facts),
  ];
  const subject = headline(
    shortened(plainLabel(about), Math.max(MAX_SUBJECT_LENGTH - headline('').length, LEAST_LABEL_LENGTH)),
  );
  return { subject: subject.slice(0, MAX_SUBJECT_LENGTH), text: lines.filter(Boolean).join('\n\n') };
}

/** It names as many of the patients as fit. It has no link, since only the ward's would show them all. */
export function outageMessage(named: readonly About[], count: number, channel: Channel): Message {
  const title = `Wardline NO DATA from ${count} patients`;
  const listing = (labels: readonly string[]): string =>
    `${title}: ${labels.join(', ')}${labels.length < count ? ` and ${count - labels.length} more` : ''}. See the ward page.`;
  if (channel === 'email') {
    const advice =
      'They went silent at about the same time, and are not being monitored. Look for a common cause, and check on them.';
    return { subject: title, text: `${listing(named.map(({ label }) => label))}\n\n${advice}` };
  }
  const labels = named.map(plainLabel);
  while (listing(labels).length > SMS_LENGTH) labels.pop();
  return { text: listing(labels) };
}

export function outageEnded(leftCount: number, channel: Channel): Message {
  const title = `Wardline NO DATA update: ${['no patient is', '1 patient is'][leftCount] ?? `${leftCount} patients are`} still silent`;
  const text = `${title}. The others are sending again, or were paused or ended. Other alarms still stand: see the ward page.`;
  return channel === 'sms' ? { text } : { subject: title, text };
}

export function unansweredNotice(record: EpisodeRecord, isLastCall: boolean): Message {
  const next = isLastCall
    ? 'Wardline goes on calling them, less often: find someone by other means.'
    : 'Wardline is calling them again.';
  return {
    subject: `Wardline: nobody has taken a HIGH alarm for ${shortened(plainLabel(record), 40)}`,
    text: `Nobody in ${record.teams.join(', ')} has taken the HIGH alarm for ${record.label} (episode ${record.episodeId}). ${next}`,
  };
}
