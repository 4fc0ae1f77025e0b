import { describeDuration } from '../vitals/wording.js';
import type { EpisodeRecord, TeamErrand } from './episode-record.js';
import { SMS_LENGTH, shortened, toGsm } from './gsm.js';
import type { Message } from './messenger.js';

export interface MessageContext {
  /** Absent if the signing key couldn't be read: an alarm without its link is still an alarm. */
  readonly link?: string;
  readonly readingsInMessages: boolean;
  readonly now: number;
}

type About = Pick<EpisodeRecord, 'patientId' | 'label' | 'taken'>;

/** An event older than this when it is first sent was found in a backlog, and says so. */
const FRESH_MS = 120_000;
const MAX_SUBJECT_LENGTH = 99;
const LEAST_LABEL_LENGTH = 12;
const LEAST_DETAIL_LENGTH = 12;

/** What a caregiver reads. It holds no health data unless the provider opted in. */
export function composeMessage(about: About, errand: TeamErrand, context: MessageContext): Message {
  return errand.channel === 'sms' ? { text: smsOf(about, errand, context) } : emailOf(about, errand, context);
}

function titleOf({ purpose, event }: TeamErrand): string {
  if (purpose === 'all-clear') return event.reason.startsWith('Closed') ? 'alarm closed' : 'all clear';
  if (purpose === 'taken') return 'alarm taken';
  return event.kind === 'no-data' ? 'NO DATA' : `${event.priority.toUpperCase()} alarm`;
}

function remarkOf({ purpose, event }: TeamErrand, now: number): string {
  if (purpose === 'unanswered') return ' (unanswered)';
  if (purpose === 'snooze-over') return ' (snooze over)';
  const ageMs = now - Date.parse(event.time);
  if (purpose !== 'taken' && ageMs > FRESH_MS) return ` (${describeDuration(ageMs)} ago)`;
  return purpose === 'alarm' && event.kind === 'emergency' && event.change === 'escalated' ? ' (worse)' : '';
}

/** A label in another script would be all question marks, so the id stands in for it. */
function plainLabel({ label, patientId }: About): string {
  const plain = toGsm(label);
  return plain.replace(/[^?]/g, '').length > plain.length / 4 ? patientId : plain;
}

function smsOf(about: About, errand: TeamErrand, { link, readingsInMessages, now }: MessageContext): string {
  const lead = `Wardline ${titleOf(errand)}: `;
  const tail = link ? ` ${link}` : '';
  const room = SMS_LENGTH - lead.length - tail.length;
  const remark = remarkOf(errand, now);
  const label = shortened(plainLabel(about), Math.max(room - remark.length, LEAST_LABEL_LENGTH));
  const head = `${label}${remark}`.slice(0, room);
  const spare = room - head.length;
  const detail =
    readingsInMessages && spare >= LEAST_DETAIL_LENGTH ? wholeWords(`. ${toGsm(errand.event.reason)}`, spare) : '';
  return `${lead}${head}${detail}${tail}`;
}

/** A number that is cut short reads as another number. */
function wholeWords(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, text.lastIndexOf(' ', length));
}

function emailOf(about: About, errand: TeamErrand, { link, readingsInMessages, now }: MessageContext): Message {
  const { event } = errand;
  const headline = (label: string): string => `Wardline ${titleOf(errand)}: ${label}${remarkOf(errand, now)}`;
  const lines = [
    headline(about.label),
    adviceOf(about, errand),
    readingsInMessages && event.reason,
    link &&
      `${errand.purpose === 'all-clear' || errand.purpose === 'taken' ? 'Details' : 'See why, and take it'}: ${link}`,
    `Time: ${event.time}\nEvent: ${event.id}`,
  ];
  const subject = headline(shortened(plainLabel(about), MAX_SUBJECT_LENGTH - headline('').length));
  return { subject, text: lines.filter(Boolean).join('\n\n') };
}

function adviceOf({ taken }: About, errand: TeamErrand): string {
  const { purpose, event } = errand;
  if (purpose === 'taken') return `${taken?.by ?? 'A caregiver'} has taken this alarm.`;
  if (titleOf(errand) === 'alarm closed') return 'The alarm was closed without readings to show that all is well.';
  if (purpose === 'all-clear')
    return event.kind === 'no-data' ? 'Readings are arriving again.' : 'The alarm has ended.';
  if (event.kind === 'no-data') return 'No readings are arriving, so the patient is not being monitored.';
  return event.priority === 'high' ? 'Check the patient now.' : 'Review the patient soon.';
}

export function unansweredNotice(record: EpisodeRecord, isLastCall: boolean): Message {
  const next = isLastCall
    ? 'Wardline has stopped calling them: find someone by other means.'
    : 'Wardline is calling them again.';
  return {
    subject: `Wardline: nobody has taken a HIGH alarm for ${shortened(plainLabel(record), 40)}`,
    text: `Nobody in ${record.teams.join(', ')} has taken the HIGH alarm for ${record.label} (episode ${record.episodeId}). ${next}`,
  };
}
