import type { Fault } from '../detect/detector.js';
import type { Settings } from '../detect/settings.js';
import { SENSORS, type SensorName } from '../vitals/sensors.js';
import { hasAny } from '../vitals/signal-set.js';
import { describeDuration } from '../vitals/wording.js';
import type { Moment } from './concerns.js';
import { beginEpisode, type Episode, nextEvent, type Subject } from './episode.js';
import type { WardEvent } from './event.js';

/** A sensor has at most one. */
export interface SensorNotice extends Episode {
  readonly sensor: SensorName;
  /** Since the first believed reading after the fault; NaN until there is one. */
  soundMs: number;
  /** Whether its sensor had another notice lately. Such a one clears slowly, or a flapping sensor would open dozens. */
  readonly isRelapse: boolean;
}

export interface ClearedNotice {
  readonly sensor: SensorName;
  readonly at: number;
}

const RELAPSE_WITHIN_MS = 12 * 3_600_000;

export interface NoticeSubject extends Subject {
  notices: SensorNotice[];
  /** Each sensor's latest. */
  clearedNotices: ClearedNotice[];
}

/** Opens a notice for the fault's sensor, unless it has one. */
export function raiseFault(subject: NoticeSubject, fault: Fault, time: number): WardEvent | undefined {
  const { sensor, signals } = fault;
  const open = subject.notices.find((notice) => notice.sensor === sensor);
  if (open) {
    open.soundMs = Number.NaN;
    return undefined;
  }
  const isRelapse = subject.clearedNotices.some((last) => last.sensor === sensor && time - last.at < RELAPSE_WITHIN_MS);
  const notice = { ...beginEpisode(subject, time, 'low', signals), sensor, soundMs: Number.NaN, isRelapse };
  subject.notices.push(notice);
  return nextEvent(subject, notice, { kind: 'sensor-fault', change: 'opened', time, signals, reason: fault.explain() });
}

/** Clears a notice once its sensor has given believable readings for a while with no new fault. */
export function settleNotice(
  subject: NoticeSubject,
  notice: SensorNotice,
  { time, elapsedMs, assessment }: Moment,
  options: Settings['episodes'],
): WardEvent | undefined {
  const { sensor, signals } = notice;
  const isSound = hasAny(assessment.believed, signals) && !hasAny(assessment.doubted, signals);
  notice.soundMs += elapsedMs;
  if (isSound && Number.isNaN(notice.soundMs)) notice.soundMs = 0;
  const seconds = notice.isRelapse ? options.clearRelapseAfterSeconds : options.clearFaultAfterSeconds;
  if (!(isSound && notice.soundMs >= seconds * 1000)) return undefined;
  subject.clearedNotices = [...subject.clearedNotices.filter((last) => last.sensor !== sensor), { sensor, at: time }];
  subject.notices = subject.notices.filter((other) => other !== notice);
  const reason = `The ${SENSORS[sensor].label} has worked for ${describeDuration(notice.soundMs)}: no action is needed.`;
  return nextEvent(subject, notice, { kind: 'sensor-fault', change: 'cleared', time, signals, reason });
}
