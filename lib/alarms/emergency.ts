import { type Assessment, type Concern, GRADE, type Grade } from '../detect/detector.js';
import type { Settings } from '../detect/settings.js';
import { has, intersection, namesIn, type SignalSet, signalsOf, union } from '../vitals/signal-set.js';
import { AT, SIGNALS } from '../vitals/signals.js';
import { describeDuration, describeReading, listed } from '../vitals/wording.js';
import { beginEpisode, type Episode, nextEvent, type Subject } from './episode.js';
import type { WardEvent } from './event.js';

/** A concern that was raised and hasn't yet been quiet for long enough. */
export interface OpenConcern {
  readonly key: number;
  /** The gravest that it has been raised as, and for how long since. */
  grade: Grade;
  raisedMs: number;
  /** Whether the previous sample ruled it out. Only time between two such samples counts as quiet. */
  wasQuiet: boolean;
  quietMs: number;
  /** For how long other sensors have worked while none could see it. */
  unseenMs: number;
}

/** A patient has at most one, which lasts until its last concern has gone. */
export interface Emergency extends Episode {
  concerns: OpenConcern[];
}

export interface EmergencySubject extends Subject {
  emergency: Emergency | undefined;
}

/** Opens the emergency, or escalates it for a higher priority, a new danger or a critical turn. At most one event comes of it. */
export function raiseConcerns(
  subject: EmergencySubject,
  concerns: readonly Concern[],
  time: number,
): WardEvent | undefined {
  if (concerns.length === 0) return undefined;
  const isOpening = subject.emergency === undefined;
  subject.emergency ??= { ...beginEpisode(subject, time, 'medium', 0), concerns: [] };
  const { emergency } = subject;
  const news = concerns.filter((concern) => noteConcern(emergency, concern) || isOpening);
  const [lead] = news;
  if (!lead) return undefined;
  const signals = signalsOf(news);
  emergency.signals = union(emergency.signals, signals);
  if (lead.grade >= GRADE.high) emergency.priority = 'high';
  const change = isOpening ? 'opened' : 'escalated';
  return nextEvent(subject, emergency, { kind: 'emergency', change, time, signals, reason: lead.explain() });
}

/** A danger that turns critical this soon after it was raised is the same slide, and is told only if it lasts that long. */
const SAME_SLIDE_MS = 120_000;

/** Whether the concern is news. A new `medium` danger is none in an alarm that is already `high`. */
function noteConcern(emergency: Emergency, { key, grade }: Concern): boolean {
  let open = emergency.concerns.find((each) => each.key === key);
  if (!open) {
    open = { key, grade: GRADE.change, raisedMs: 0, wasQuiet: false, quietMs: 0, unseenMs: 0 };
    emergency.concerns.push(open);
  }
  if (grade <= open.grade || (open.grade === GRADE.high && open.raisedMs < SAME_SLIDE_MS)) return false;
  open.grade = grade;
  open.raisedMs = 0;
  return grade > GRADE.medium || emergency.priority !== 'high';
}

export interface Moment {
  readonly time: number;
  readonly elapsedMs: number;
  readonly values: readonly number[];
  readonly assessment: Assessment;
}

/** Drops the concerns that have been seen to be gone, and clears the emergency with the last. Missing data clears nothing. */
export function settleConcerns(
  subject: EmergencySubject,
  moment: Moment,
  options: Settings['episodes'],
): WardEvent | undefined {
  const { emergency } = subject;
  if (!emergency) return undefined;
  const isQuiet = (open: OpenConcern): boolean => open.quietMs >= options.clearAfterSeconds * 1000;
  const isOver = (open: OpenConcern): boolean =>
    isQuiet(open) || open.unseenMs >= options.closeUnseenAfterSeconds * 1000;
  const before = emergency.concerns;
  for (const open of before) age(open, moment);
  if (!before.some(isOver)) return undefined;
  emergency.concerns = before.filter((open) => !isOver(open));
  if (emergency.concerns.length > 0) return undefined;

  subject.emergency = undefined;
  const { signals } = emergency;
  const reason = before.every(isQuiet)
    ? `Settled for ${describeDuration(options.clearAfterSeconds * 1000)}${readingsNow(signals, moment)}.`
    : `Closed without confirmation: ${listed(namesIn(signals).map((name) => SIGNALS[name].label))} could not be judged ` +
      `for ${describeDuration(options.closeUnseenAfterSeconds * 1000)}, so check the patient and the sensors.`;
  return nextEvent(subject, emergency, { kind: 'emergency', change: 'cleared', time: moment.time, signals, reason });
}

/** A gap in the data counts for no more than this towards closing a concern unseen. */
const LONGEST_UNSEEN_STEP_MS = 60_000;

function age(open: OpenConcern, { assessment, elapsedMs }: Moment): void {
  const isPresent = has(assessment.lingering, open.key) || assessment.concerns.some(({ key }) => key === open.key);
  const isUnseen = !isPresent && has(assessment.unseen, open.key);
  const isQuiet = !isPresent && !isUnseen;
  if (isPresent) open.quietMs = 0;
  if (isQuiet && open.wasQuiet) open.quietMs += assessment.coveredMs;
  if (!isUnseen) open.unseenMs = 0;
  else if (assessment.believed !== 0) open.unseenMs += Math.min(elapsedMs, LONGEST_UNSEEN_STEP_MS);
  open.wasQuiet = isQuiet;
  open.raisedMs = Math.min(open.raisedMs + elapsedMs, SAME_SLIDE_MS);
}

function readingsNow(signals: SignalSet, { values, assessment }: Moment): string {
  const readings = namesIn(intersection(signals, assessment.believed)).map((name) =>
    describeReading(name, values[AT[name]]),
  );
  return readings.length > 0 ? `: ${listed(readings)}` : '';
}
