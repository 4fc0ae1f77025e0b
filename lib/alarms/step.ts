import { type Assessment, NONE, type Scores } from '../detect/detector.js';
import { assessorFor, DETECTORS } from '../detect/detectors.js';
import { DEFAULT_DETECTOR, type DetectorName, type Settings } from '../detect/settings.js';
import { padded, type Sample } from '../vitals/sample.js';
import { SIGNAL_COUNT } from '../vitals/signals.js';
import { ageConcerns, type EmergencySubject, raiseConcerns, settleConcerns } from './emergency.js';
import { compareEvents, type WardEvent } from './event.js';
import { type NoticeSubject, raiseFault, settleNotice } from './sensor-notices.js';

/** All that is remembered about a patient between samples. */
export interface PatientState extends EmergencySubject, NoticeSubject {
  /** Of the latest sample; NaN before the first. */
  time: number;
  detector: { readonly name: DetectorName; readonly memory: unknown };
}

/** For a trace or a report: is shown what the detector made of a sample. */
export type Observer = (sample: Sample, assessment: Assessment, scores: Scores) => void;

export function initialState(patientId: string, settings: Settings): PatientState {
  return {
    patientId,
    episodeCount: 0,
    time: Number.NaN,
    detector: freshDetector(settings.detector),
    emergency: undefined,
    notices: [],
    clearedNotices: [],
  };
}

/**
 * The heart of Wardline: moves a patient's state on by one sample, and returns the events that come of it.
 * It depends on nothing but its arguments. The state is updated in place, since a copy a sample would cost more
 * than the detection. A sample that is no later than the previous one changes nothing.
 */
export function step(
  settings: Settings,
  state: PatientState,
  sample: Sample,
  observe?: Observer,
): readonly WardEvent[] {
  const { time } = sample;
  if (time <= state.time || !(Math.abs(time) <= LATEST_TIME)) return NONE;
  if (state.detector.name !== settings.detector) {
    // Only the default detector can tell that a danger is still there, so it sees an open emergency to its end.
    const name = state.emergency ? DEFAULT_DETECTOR : settings.detector;
    if (state.detector.name !== name) state.detector = freshDetector(name);
  }
  const elapsedMs = Number.isNaN(state.time) ? 0 : time - state.time;
  state.time = time;
  const values = tamed(sample.values.length < SIGNAL_COUNT ? padded(sample.values) : sample.values);
  const scores = observe && {};
  const assessment = assessorFor(settings, state.detector.name)(state.detector.memory, values, elapsedMs, scores, time);
  if (scores) observe(sample, assessment, scores);
  const { concerns, faults } = assessment;
  if (!state.emergency && state.notices.length + concerns.length + faults.length === 0) return NONE;

  const moment = { time, elapsedMs, values, assessment };
  const events: WardEvent[] = [];
  ageConcerns(state, moment);
  keep(events, raiseConcerns(state, concerns, time));
  keep(events, settleConcerns(state, moment, settings.episodes));
  for (const fault of faults) keep(events, raiseFault(state, fault, time));
  for (const notice of state.notices) keep(events, settleNotice(state, notice, moment, settings.episodes));
  return events.sort(compareEvents);
}

/** For a clock that was set back: what follows is newer than all so far, though its times are earlier. */
export function setClockBack(state: PatientState, time: number): void {
  for (const open of state.emergency?.concerns ?? []) open.shownAt = Math.min(open.shownAt, time);
  state.time = time;
}

/** For a backlog that another gateway's readings have overtaken: goes back to where it begins. */
export function goBack(state: PatientState, time: number): void {
  DETECTORS[state.detector.name].rewind?.(state.detector.memory, state.time - time);
  state.time = time;
}

/** The limit of JavaScript's dates. */
const LATEST_TIME = 8.64e15;
/** Far beyond any reading, and small enough that no sum or power of it overflows. */
const LARGEST_VALUE = 1e7;

function tamed(values: readonly number[]): readonly number[] {
  for (let at = 0; at < values.length; at++) {
    if (Math.abs(values[at]) > LARGEST_VALUE) {
      return values.map((value) =>
        Number.isFinite(value) ? Math.max(-LARGEST_VALUE, Math.min(value, LARGEST_VALUE)) : Number.NaN,
      );
    }
  }
  return values;
}

function freshDetector(name: DetectorName): PatientState['detector'] {
  return { name, memory: DETECTORS[name].start() };
}

function keep(events: WardEvent[], event: WardEvent | undefined): void {
  if (event) events.push(event);
}
