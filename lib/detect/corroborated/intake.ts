import { noValues } from '../../vitals/sample.js';
import {
  adding,
  EMPTY,
  has,
  intersection,
  membersOf,
  only,
  type SignalSet,
  sizeOf,
  without,
} from '../../vitals/signal-set.js';
import { AT, HIGHEST, LOWEST, SIGNAL_COUNT } from '../../vitals/signals.js';
import type { Belief } from './belief.js';
import type { MemoryOf, Track } from './memory.js';
import { CUFF, type SensorMap } from './sensor-map.js';

/** Every signal at one moment, before any is judged. */
export interface Snapshot {
  readonly sensors: SensorMap;
  /** The time since the previous sample. */
  readonly elapsedMs: number;
  /** The part of that time for which the readings can be taken to have held: less, after a gap. */
  readonly coveredMs: number;
  /** Each signal's current value: this sample's, or the latest while the next isn't yet due. Else NaN. */
  readonly values: readonly number[];
  /** For a fresh signal that the previous sample lacked, the time since its previous reading. */
  readonly sinceMs: readonly (number | undefined)[];
  /** The signals that have ever had a reading. */
  readonly known: SignalSet;
  /** The signals read in this very sample. */
  readonly fresh: SignalSet;
  /** The fresh signals whose reading differs from the one before. */
  readonly moved: SignalSet;
  /** The signals whose value a living body could produce, and those with any other value but zero. */
  readonly possible: SignalSet;
  readonly impossible: SignalSet;
}

/** A reading stands until this many of its usual intervals have passed, and at least this long. */
const HOLD_INTERVALS = 2.5;
const LEAST_HOLD_MS = 5000;
/** What is assumed of a signal that has been read only once, or of a cuff, which is inflated at whim. */
const FIRST_HOLD_MS = 120_000;
const CUFF_HOLD_MS = 900_000;
const INFLATION_MS = 60_000;
/** A signal that comes more often than this is streamed, and its gaps are dropouts. */
const STREAM_CADENCE_MS = 30_000;
const SPOT_CADENCE_MS = 150_000;
/** What was lost during a gap no longer than this is taken to have been lost at its end. */
const BRIEF_GAP_MS = 300_000;

function holdMs({ cadenceMs }: Track, isCuff: boolean): number {
  const usual = Number.isNaN(cadenceMs) ? FIRST_HOLD_MS : Math.max(HOLD_INTERVALS * cadenceMs, LEAST_HOLD_MS);
  return isCuff ? Math.max(usual, CUFF_HOLD_MS) : usual;
}

/** Brings signals of any cadence to one moment. */
export function takeIn(
  { tracks }: MemoryOf<'tracks'>,
  sensors: SensorMap,
  sample: readonly number[],
  elapsedMs: number,
): Snapshot {
  const values = noValues();
  const sinceMs: number[] = [];
  let known = EMPTY;
  let fresh = EMPTY;
  let moved = EMPTY;
  let possible = EMPTY;
  let impossible = EMPTY;
  let shortestHoldMs = elapsedMs;
  for (let at = 0; at < SIGNAL_COUNT; at++) {
    const track = tracks[at];
    const isCuff = sensors.isOnCuff(at);
    // Monitors write zeros for a cuff between its readings.
    const isRead = !Number.isNaN(sample[at]) && !(isCuff && sample[at] === 0);
    if (!isRead && Number.isNaN(track.last)) continue;
    known = adding(known, at);
    track.ageMs += elapsedMs;
    if (isRead) {
      fresh = adding(fresh, at);
      if (sample[at] !== track.last) moved = adding(moved, at);
      if (elapsedMs > LEAST_HOLD_MS) shortestHoldMs = Math.min(shortestHoldMs, holdMs(track, isCuff));
      if (track.ageMs !== elapsedMs) sinceMs[at] = track.ageMs;
      noteReading(track, sample[at]);
    }
    if (!isRead && !(track.ageMs <= holdMs(track, isCuff))) continue;
    values[at] = track.last;
    if (track.last >= LOWEST[at] && track.last <= HIGHEST[at]) possible = adding(possible, at);
    else if (track.last !== 0) impossible = adding(impossible, at);
  }
  const outdated = fromEarlierInflation(tracks, intersection(known, sensors.signalsOf(CUFF)));
  if (outdated !== EMPTY) for (const at of membersOf(outdated)) values[at] = Number.NaN;
  known = without(known, outdated);
  possible = without(possible, outdated);
  const coveredMs = Math.round(shortestHoldMs);
  return { sensors, elapsedMs, coveredMs, values, sinceMs, known, fresh, moved, possible, impossible };
}

/** A cuff may give only some of its numbers, and they mustn't be set against those of the inflation before. */
function fromEarlierInflation(tracks: readonly Track[], cuffSignals: SignalSet): SignalSet {
  if (sizeOf(cuffSignals) < 2) return EMPTY;
  let latestMs = Number.POSITIVE_INFINITY;
  let outdated = EMPTY;
  for (let at = 0; at < SIGNAL_COUNT; at++) if (has(cuffSignals, at)) latestMs = Math.min(latestMs, tracks[at].ageMs);
  for (let at = 0; at < SIGNAL_COUNT; at++)
    if (has(cuffSignals, at) && tracks[at].ageMs - latestMs > INFLATION_MS) outdated = adding(outdated, at);
  return outdated;
}

/** Whether a signal is read so rarely that one reading must do: the next is too far off to wait for. */
export function isSpot({ tracks }: MemoryOf<never, 'tracks'>, sensors: SensorMap, at: number): boolean {
  return sensors.isOnCuff(at) || at === AT.glucose || tracks[at].cadenceMs >= SPOT_CADENCE_MS;
}

function noteReading(track: Track, value: number): void {
  // The cadence changes by at most a factor at a time, so one outage or one repeated reading doesn't reset it.
  const { ageMs, cadenceMs } = track;
  if (Number.isNaN(cadenceMs)) track.cadenceMs = ageMs;
  else if (ageMs > cadenceMs) track.cadenceMs = Math.min(ageMs, cadenceMs * (cadenceMs < STREAM_CADENCE_MS ? 4 : 16));
  else if (ageMs < cadenceMs)
    track.cadenceMs = Math.max(ageMs, Math.ceil(cadenceMs * (ageMs <= LEAST_HOLD_MS ? 0.25 : 0.75)));
  track.last = value;
  track.ageMs = 0;
}

/** Notes for how long each signal has been unusable, once every check has had its say. */
export function noteLosses({ tracks }: MemoryOf<'tracks'>, now: Snapshot, belief: Belief): void {
  // A breathing rate of zero can be true, but it is the loss of something all the same.
  const present = now.values[AT.resp] === 0 ? without(belief.usable, only(AT.resp)) : belief.usable;
  const stepMs = now.elapsedMs <= BRIEF_GAP_MS ? now.coveredMs : now.elapsedMs;
  for (let at = 0; at < SIGNAL_COUNT; at++) {
    const track = tracks[at];
    if (Number.isNaN(track.last)) continue;
    track.lostMs = has(present, at) ? 0 : track.lostMs + stepMs;
    track.unbelievedMs = has(belief.working, at) ? 0 : track.unbelievedMs + now.elapsedMs;
  }
}

/** Without this, a heart that stopped just as its gateway went offline would seem to have been lost long before. */
export function rewind({ tracks }: MemoryOf<'tracks'>, backMs: number): void {
  for (const track of tracks) {
    if (!(track.ageMs >= backMs)) continue;
    track.ageMs -= backMs;
    // A zero goes back one reading more, so that the next is judged as it was: the arrest's own timer has run down since.
    const zeroMs = Math.max(1, track.lostMs - backMs - (track.cadenceMs || 0));
    track.lostMs = track.last > 0 ? Math.min(track.lostMs, track.ageMs) : zeroMs;
  }
}
