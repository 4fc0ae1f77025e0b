import { type Concern, GRADE } from '../detect/detector.js';
import type { Settings } from '../detect/settings.js';
import {
  adding,
  EMPTY,
  has,
  intersection,
  namesIn,
  type RowSet,
  type SignalSet,
  signalsOf,
  union,
} from '../vitals/signal-set.js';
import { AT, SIGNALS } from '../vitals/signals.js';
import { describeDuration, describeReading, listed } from '../vitals/wording.js';
import { age, type Moment, newConcern, type OpenConcern, worsens } from './concerns.js';
import { beginEpisode, type Episode, nextEvent, type Subject } from './episode.js';
import { unconfirmedReason, type WardEvent } from './event.js';

/** A patient has at most one, which lasts until its last concern has gone. */
export interface Emergency extends Episode {
  concerns: OpenConcern[];
  /** The keys of all the concerns that it has been raised for, and of those that were `high`. */
  raised: RowSet;
  raisedHigh: RowSet;
  /** How many of its events were recurrences. */
  returnCount: number;
  /** When the patient last called for help, until a caregiver ends the call. Otherwise NaN. */
  calledAt: number;
}

export interface EmergencySubject extends Subject {
  emergency: Emergency | undefined;
}

/** Opens the emergency, or escalates it for a danger that is new, worse or back. At most one event comes of it. */
export function raiseConcerns(
  subject: EmergencySubject,
  concerns: readonly Concern[],
  time: number,
): WardEvent | undefined {
  if (concerns.length === 0) return undefined;
  const isOpening = subject.emergency === undefined;
  const emergency = openEmergency(subject, time);
  const news: Concern[] = [];
  let isRecurrence = true;
  for (const concern of concerns) {
    const { key, grade } = concern;
    const isTold = concern.isReview && emergency.concerns.some((open) => open.key === key);
    // An event has one reason, and a review's mild words must not stand for graver news, so it waits its turn.
    if (concern.isReview && !isTold && (news.length > 0 || standingDanger(emergency) === 'high')) continue;
    const open = openConcern(emergency, key);
    const isHigh = grade >= GRADE.high;
    const wasRaised = has(isHigh ? emergency.raisedHigh : emergency.raised, key);
    // A sample from before the danger was last seen can't be its return.
    if (wasRaised && time < open.shownAt) continue;
    const isBack = wasRaised && open.grade < GRADE.high;
    if ((!worsens(open, concern, time) && !isOpening) || isTold) continue;
    news.push(concern);
    isRecurrence &&= isBack;
    emergency.raised = adding(emergency.raised, key);
    if (isHigh) emergency.raisedHigh = adding(emergency.raisedHigh, key);
  }
  const [lead] = news;
  if (!lead) return undefined;
  const signals = signalsOf(news);
  emergency.signals = union(emergency.signals, signals);
  if (lead.grade >= GRADE.high) emergency.priority = 'high';
  if (isRecurrence) emergency.returnCount++;
  const change = isOpening ? 'opened' : 'escalated';
  const reason = lead.explain();
  return nextEvent(subject, emergency, { kind: 'emergency', change, isRecurrence, time, signals, reason });
}

/** The patient's emergency, begun if they have none. */
export function openEmergency(subject: EmergencySubject, time: number): Emergency {
  subject.emergency ??= {
    ...beginEpisode(subject, time, 'medium', EMPTY),
    concerns: [],
    raised: EMPTY,
    raisedHigh: EMPTY,
    returnCount: 0,
    calledAt: Number.NaN,
  };
  return subject.emergency;
}

export function priorityOf({ priority }: Emergency): 'medium' | 'high' {
  return priority === 'high' ? 'high' : 'medium';
}

export function isCallOpen(emergency: Emergency | undefined): boolean {
  return emergency !== undefined && !Number.isNaN(emergency.calledAt);
}

function openConcern({ concerns }: Emergency, key: number): OpenConcern {
  return concerns.find((open) => open.key === key) ?? concerns[concerns.push(newConcern(key)) - 1];
}

/** The priority of the gravest danger that hasn't been seen to ease. If an eased one comes back, an event says so. */
export function standingDanger(emergency: Emergency): 'high' | 'medium' | undefined {
  if (isCallOpen(emergency)) return 'high';
  const { concerns, raisedHigh } = emergency;
  const wasLostAtItsWorst = (open: OpenConcern): boolean => open.unseenMs > 0 && open.quietMs === 0;
  if (concerns.some((open) => open.grade >= GRADE.high || (wasLostAtItsWorst(open) && has(raisedHigh, open.key))))
    return 'high';
  return concerns.some((open) => open.grade === GRADE.medium || open.isDue || wasLostAtItsWorst(open))
    ? 'medium'
    : undefined;
}

/** Whether the latest sample showed a danger. */
export function isGoingOn(emergency: Emergency | undefined): boolean {
  return emergency?.concerns.some(({ isDue }) => isDue) ?? false;
}

/** Comes before `raiseConcerns`, which must know whether a danger had eased. */
export function ageConcerns({ emergency }: EmergencySubject, moment: Moment): void {
  if (!emergency) return;
  for (const open of emergency.concerns) age(open, moment, emergency.returnCount);
}

/**
 * Drops the concerns that have been seen to be gone, and clears the emergency with the last. Missing data clears
 * nothing: a concern that stays out of sight is kept to the end, which is then unconfirmed.
 */
export function settleConcerns(
  subject: EmergencySubject,
  moment: Moment,
  { clearAfterSeconds, closeUnseenAfterSeconds }: Settings['episodes'],
): WardEvent | undefined {
  const { emergency } = subject;
  if (!emergency) return undefined;
  const isOpen = (open: OpenConcern): boolean => open.quietMs < clearAfterSeconds * 1000;
  if (!emergency.concerns.every(isOpen)) emergency.concerns = emergency.concerns.filter(isOpen);
  if (isCallOpen(emergency)) return undefined;
  if (emergency.concerns.some((open) => open.unseenMs < closeUnseenAfterSeconds * 1000)) return undefined;

  subject.emergency = undefined;
  const { signals } = emergency;
  const labels = listed(namesIn(signals).map((name) => SIGNALS[name].label));
  const reason =
    emergency.concerns.length === 0
      ? `Settled for ${describeDuration(clearAfterSeconds * 1000)}${readingsNow(signals, moment)}.`
      : unconfirmedReason(
          `in ${describeDuration(closeUnseenAfterSeconds * 1000)} no reading of ${labels} has shown that the danger is over, so check the patient and the sensors`,
        );
  return nextEvent(subject, emergency, { kind: 'emergency', change: 'cleared', time: moment.time, signals, reason });
}

function readingsNow(signals: SignalSet, { values, assessment }: Moment): string {
  const read = namesIn(intersection(signals, assessment.believed)).filter((name) => !Number.isNaN(values[AT[name]]));
  return read.length > 0 ? `: ${listed(read.map((name) => describeReading(name, values[AT[name]])))}` : '';
}
