import {
  fields,
  type Layout,
  list,
  number,
  numbers,
  optional,
  since,
  sparse,
  sparseList,
} from '../../binary/layout.js';
import { SENSOR_NAMES } from '../../vitals/sensors.js';
import type { RowSet } from '../../vitals/signal-set.js';
import { SIGNAL_COUNT } from '../../vitals/signals.js';
import type { Kalman } from '../stages/kalman.js';
import {
  DECLINE_LAYOUT,
  type Decline,
  DIPS_LAYOUT,
  type Dips,
  RHYTHM_LAYOUT,
  type Rhythm,
  WEIGHTS_LAYOUT,
  type Weights,
} from './daily-life/memory.js';
import { DANGER_NAMES, LIMIT_NAMES } from './limits.js';
import { BASELINE_NAMES } from './measures.js';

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
  /** The highest heart rate that recent activity explains. */
  effortRate: number;
  /** Each of these is kept only if the settings use it, and the patient has its signal. */
  rhythm: Rhythm | undefined;
  dips: Dips | undefined;
  decline: Decline | undefined;
  weights: Weights | undefined;
}

/** What a stage may touch of the memory: the fields that it updates, and those that it only reads. */
export type MemoryOf<Updates extends keyof Memory, Reads extends keyof Memory = never> = Pick<Memory, Updates> & {
  readonly [Key in Reads]: Memory[Key] extends (infer Item)[] ? readonly Readonly<Item>[] : Memory[Key];
};

const UNKNOWN = Number.NaN;

function repeat<Item>(count: number, make: () => Item): Item[] {
  return Array.from({ length: count }, make);
}

function newTrack(): Track {
  return {
    last: UNKNOWN,
    ageMs: UNKNOWN,
    cadenceMs: UNKNOWN,
    follower: UNKNOWN,
    lostMs: UNKNOWN,
    unbelievedMs: UNKNOWN,
  };
}

function newSensorTrack(): SensorTrack {
  return { stillMs: 0, faultMs: 0 };
}

export function startMemory(): Memory {
  return {
    tracks: repeat(SIGNAL_COUNT, newTrack),
    sensors: repeat(SENSOR_NAMES.length, newSensorTrack),
    baselines: repeat(BASELINE_NAMES.length, () => ({ level: UNKNOWN, variance: UNKNOWN, scatter: 0 })),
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
    effortRate: 0,
    rhythm: undefined,
    dips: undefined,
    decline: undefined,
    weights: undefined,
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

const track = fields<Track>({
  last: number,
  ageMs: number,
  cadenceMs: number,
  follower: number,
  lostMs: number,
  unbelievedMs: number,
});
const sensorTrack = fields<SensorTrack>({ stillMs: number, faultMs: number });

export const MEMORY_LAYOUT: Layout<Memory> = fields<Memory>({
  tracks: since(
    2,
    sparseList(SIGNAL_COUNT, track, ({ last }) => !Number.isNaN(last), newTrack),
    perRow(list(track), (m) => m.tracks).read,
  ),
  sensors: since(
    2,
    sparseList(SENSOR_NAMES.length, sensorTrack, ({ stillMs, faultMs }) => stillMs + faultMs !== 0, newSensorTrack),
    perRow(list(sensorTrack), (m) => m.sensors).read,
  ),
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
  effortRate: since(2, number, () => 0),
  rhythm: since(2, optional(RHYTHM_LAYOUT), () => undefined),
  dips: since(2, optional(DIPS_LAYOUT), () => undefined),
  decline: since(2, optional(DECLINE_LAYOUT), () => undefined),
  weights: since(2, optional(WEIGHTS_LAYOUT), () => undefined),
});
