import { boolean, fields, type Layout, list, number, oneOf, optional, since, time } from '../binary/layout.js';
import { seal, unseal } from '../binary/sealed.js';
import { GRADE } from '../detect/detector.js';
import { DETECTORS } from '../detect/detectors.js';
import { DETECTOR_NAMES } from '../detect/settings.js';
import { SENSOR_NAMES } from '../vitals/sensors.js';
import { adding, EMPTY } from '../vitals/signal-set.js';
import type { OpenConcern } from './concerns.js';
import type { Emergency } from './emergency.js';
import { PRIORITIES } from './event.js';
import type { ClearedNotice, SensorNotice } from './sensor-notices.js';
import type { PatientState } from './step.js';

const STATE_VERSION = 2;

export const EPISODE_FIELDS = {
  openedAt: time,
  serial: number,
  eventCount: number,
  priority: oneOf(PRIORITIES),
  signals: number,
};

const detectorName = oneOf(DETECTOR_NAMES);
const detector: Layout<PatientState['detector']> = {
  write(writer, { name, memory }) {
    detectorName.write(writer, name);
    DETECTORS[name].layout.write(writer, memory);
  },
  read(reader) {
    const name = detectorName.read(reader);
    return { name, memory: DETECTORS[name].layout.read(reader) };
  },
};

const concern = fields<OpenConcern>({
  key: number,
  grade: oneOf(Object.values(GRADE)),
  raisedMs: number,
  lostGrade: since(2, oneOf(Object.values(GRADE)), () => GRADE.change),
  shownAt: since(2, time, () => Number.NaN),
  isDue: since(2, boolean, () => false),
  easingMs: since(2, number, () => 0),
  wasQuiet: boolean,
  quietMs: number,
  unseenMs: number,
});

const emergencyFields = fields<Emergency>({
  ...EPISODE_FIELDS,
  concerns: list(concern),
  raised: since(2, number, () => EMPTY),
  raisedHigh: since(2, number, () => EMPTY),
  returnCount: since(2, number, () => 0),
  calledAt: since(2, time, () => Number.NaN),
});

const emergency: Layout<Emergency> = {
  write: emergencyFields.write,
  read(reader) {
    const read = emergencyFields.read(reader);
    // Version 1 kept only the concerns that were still open.
    for (const open of reader.version === 1 ? read.concerns : []) {
      read.raised = adding(read.raised, open.key);
      if (open.grade >= GRADE.high) read.raisedHigh = adding(read.raisedHigh, open.key);
      // The first sample then finds that one which was long out of sight has eased.
      open.easingMs = open.unseenMs;
    }
    return read;
  },
};

const layout = fields<Omit<PatientState, 'patientId'>>({
  episodeCount: number,
  time,
  detector,
  emergency: optional(emergency),
  notices: list(
    fields<SensorNotice>({ ...EPISODE_FIELDS, sensor: oneOf(SENSOR_NAMES), soundMs: number, isRelapse: boolean }),
  ),
  clearedNotices: list(fields<ClearedNotice>({ sensor: oneOf(SENSOR_NAMES), at: time })),
});

/** Compact, versioned and exact: going on from the decoded state gives the same events as never stopping. */
export function encodeState(state: PatientState): Uint8Array {
  return seal(STATE_VERSION, layout, state);
}

/** Throws a `StateError` if the bytes are damaged or come from a later release. */
export function decodeState(patientId: string, bytes: Uint8Array): PatientState {
  return { patientId, ...unseal(bytes, { 1: layout, [STATE_VERSION]: layout }) };
}
