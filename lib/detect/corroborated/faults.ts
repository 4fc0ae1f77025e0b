import { SENSOR_NAMES } from '../../vitals/sensors.js';
import { adding, EMPTY, has, hasAny, intersection, type SignalSet, without } from '../../vitals/signal-set.js';
import { AT, SIGNAL_COUNT } from '../../vitals/signals.js';
import { type Fault, NONE } from '../detector.js';
import type { Belief } from './belief.js';
import type { Snapshot } from './intake.js';
import type { MemoryOf } from './memory.js';
import { explainFault } from './reasons.js';
import { CUFF } from './sensor-map.js';
import { lasted } from './timers.js';

/** Low, so that a sensor which keeps dropping out is reported too. */
const RECOVERY_RATE = 0.25;
/** A cuff is inflated at whim, so it is missed only after this long. */
const CUFF_SILENCE_MS = 4 * 3_600_000;
/** A signal that has been read just once has no cadence to miss. */
const ONE_OFF_SILENCE_MS = 24 * 3_600_000;

type FaultMemory = MemoryOf<'sensors', 'tracks' | 'baselines'>;

/** The sensors that have been at fault for long enough to need someone. */
export function findFaults(memory: FaultMemory, now: Snapshot, belief: Belief, faultMs: number): readonly Fault[] {
  // Many wearables send steps only while there are some.
  const flawed = without(now.known, adding(belief.working, AT.activity));
  let faults: readonly Fault[] = NONE;
  for (const sensor of now.sensors.inUse) {
    const track = memory.sensors[sensor];
    const ownFlawed = intersection(now.sensors.signalsOf(sensor), flawed);
    if (ownFlawed === EMPTY && track.faultMs === 0) continue;
    const signals = atFault(memory, now, belief, sensor, ownFlawed);
    // Freezing has already taken minutes to show.
    track.faultMs = hasAny(signals, belief.frozen)
      ? faultMs
      : lasted(track.faultMs, signals !== EMPTY, now.coveredMs, faultMs, RECOVERY_RATE);
    if (signals === EMPTY || track.faultMs < faultMs) continue;
    const name = SENSOR_NAMES[sensor];
    faults = [...faults, { sensor: name, signals, explain: () => explainFault(memory, now, belief, name, signals) }];
  }
  return faults;
}

function atFault(memory: FaultMemory, now: Snapshot, belief: Belief, sensor: number, flawed: SignalSet): SignalSet {
  const isWorking = hasAny(belief.believed, now.sensors.signalsOf(sensor));
  let signals = EMPTY;
  for (let at = 0; at < SIGNAL_COUNT; at++) {
    if (!has(flawed, at)) continue;
    const { lostMs, ageMs, cadenceMs } = memory.tracks[at];
    // Monitors fill a channel that isn't in use with zeros.
    const isUnused = Number.isNaN(lostMs) && isWorking;
    const patienceMs = Number.isNaN(cadenceMs) ? ONE_OFF_SILENCE_MS : sensor === CUFF ? CUFF_SILENCE_MS : 0;
    const isBetweenReadings = Number.isNaN(now.values[at]) ? ageMs < patienceMs : sensor === CUFF && ageMs > 0;
    if (!isUnused && !isBetweenReadings && belief.flawOf(at) !== 'patchy') signals = adding(signals, at);
  }
  return signals;
}
