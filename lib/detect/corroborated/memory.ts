import { fields, type Layout, list, number, numbers, since, sparse } from '../../binary/layout.js';
import { SENSOR_NAMES } from '../../vitals/sensors.js';
import type { RowSet } from '../../vitals/signal-set.js';
import { SIGNAL_COUNT } from '../../vitals/signals.js';
import type { Kalman } from '../stages/kalman.js';
import { DANGER_NAMES, LIMIT_NAMES } from './limits.js';
import { MEASURE_NAMES } from './measures.js';

// Only durations are kept, never times of day, so a gateway's clock can be corrected without harm.

/** One signal's recent past. NaN is "not yet". */
export interface Track {
  /** Its latest reading, usable or not, and the time since. */
  last: number;
  ageMs: number;
  /** The usual time between its readings. */
  cadenceMs: number;
  /** Follows the readings no faster than a body can change. */
  follower: number;
  /** The time since it was last usable. */
  lostMs: number;
  /** The time since it was last believed. */
  unbelievedMs: number;
}

export interface SensorTrack {
  /** For how long none of its readings has changed. */
  stillMs: number;
  /** For how long it has been at fault. */
  faultMs: number;
}

export interface Baseline extends Kalman {
  /** The variance of readings around the level. */
  scatter: number;
}

export interface Memory {
  tracks: Track[];
  sensors: SensorTrack[];
  baselines: Baseline[];
  /** For how long each limit has been passed. */
  pastLimitMs: number[];
  /** The limits for which that isn't 0. */
  runningLimits: RowSet;
  /** For each danger, the mildest limit that was in force when it was last due, until a reading is within that. */
  limitsRaisedAt: number[];
  /** The heart rate over the last hour or so, in health or not. */
  lateRate: number;
  arrestMs: number;
  changeMs: number;
  /** The heart rate when the ECG and the oximeter last agreed. */
  agreedRate: number;
  /** While they disagree: positive as evidence mounts against the ECG, negative against the oximeter. */
  blameMs: number;
  /** For how long the oximeter's pulse has been wrong while its SpO2 stayed normal. */
  pulseAloneMs: number;
  /** The pulse's mean relative change from one reading to the next. */
  pulseRoughness: number;
  /** What is left of the doubt that follows a jolt to the oximeter. */
  shakenMs: number;
  /** What is left of the doubt that follows a dropout in breathing. */
  patchyBreathingMs: number;
  /** The arterial line's recent mean and pulse pressure, and its usual pulse pressure as a share of the mean. */
  lineMean: number;
  linePulse: number;
  lineShape: number;
  /** What is left of the doubt that follows a flush or a zeroing. */
  lineHandledMs: number;
  /** For how long the line has stood at a level that it stepped to. */
  lineShiftedMs: number;
}

/** What a stage may touch of the memory: the fields that it updates, and those that it only reads. */
export type MemoryOf<Updates extends keyof Memory, Reads extends keyof Memory = never> = Pick<Memory, Updates> & {
  readonly [Key in Reads]: Memory[Key] extends (infer Item)[] ? readonly Readonly<Item>[] : Memory[Key];
};

const UNKNOWN = Number.NaN;

function repeat<Item>(count: number, make: () => Item): Item[] {
  return Array.from({ length: count }, make);
}

export function startMemory(): Memory {
  return {
    tracks: repeat(SIGNAL_COUNT, () => ({
      last: UNKNOWN,
      ageMs: UNKNOWN,
      cadenceMs: UNKNOWN,
      follower: UNKNOWN,
      lostMs: UNKNOWN,
      unbelievedMs: UNKNOWN,
    })),
    sensors: repeat(SENSOR_NAMES.length, () => ({ stillMs: 0, faultMs: 0 })),
    baselines: repeat(MEASURE_NAMES.length, () => ({ level: UNKNOWN, variance: UNKNOWN, scatter: 0 })),
    pastLimitMs: repeat(LIMIT_NAMES.length, () => 0),
    runningLimits: 0,
    limitsRaisedAt: repeat(DANGER_NAMES.length, () => UNKNOWN),
    lateRate: UNKNOWN,
    arrestMs: 0,
    changeMs: 0,
    agreedRate: UNKNOWN,
    blameMs: 0,
    pulseAloneMs: 0,
    pulseRoughness: 0,
    shakenMs: 0,
    patchyBreathingMs: 0,
    lineMean: UNKNOWN,
    linePulse: UNKNOWN,
    lineShape: UNKNOWN,
    lineHandledMs: 0,
    lineShiftedMs: 0,
  };
}

/** A list with an item for each row of a table. State stored before the table grew gets fresh items for the new rows. */
function perRow<Item>(stored: Layout<Item[]>, fresh: (memory: Memory) => Item[]): Layout<Item[]> {
  const count = fresh(startMemory()).length;
  return {
    write: stored.write,
    read(reader) {
      const items = stored.read(reader);
      return items.length >= count ? items : [...items, ...fresh(startMemory()).slice(items.length)];
    },
  };
}

export const MEMORY_LAYOUT: Layout<Memory> = fields<Memory>({
  tracks: perRow(
    list(
      fields<Track>({
        last: number,
        ageMs: number,
        cadenceMs: number,
        follower: number,
        lostMs: number,
        unbelievedMs: number,
      }),
    ),
    (m) => m.tracks,
  ),
  sensors: perRow(list(fields<SensorTrack>({ stillMs: number, faultMs: number })), (m) => m.sensors),
  baselines: perRow(list(fields<Baseline>({ level: number, variance: number, scatter: number })), (m) => m.baselines),
  pastLimitMs: since(2, sparse(LIMIT_NAMES.length, 0), perRow(numbers, (m) => m.pastLimitMs).read),
  runningLimits: number,
  limitsRaisedAt: since(2, sparse(DANGER_NAMES.length, UNKNOWN), () => startMemory().limitsRaisedAt),
  lateRate: since(2, number, () => UNKNOWN),
  arrestMs: number,
  changeMs: number,
  agreedRate: number,
  blameMs: number,
  pulseAloneMs: number,
  pulseRoughness: number,
  shakenMs: number,
  patchyBreathingMs: number,
  lineMean: number,
  linePulse: number,
  lineShape: number,
  lineHandledMs: number,
  lineShiftedMs: number,
});
