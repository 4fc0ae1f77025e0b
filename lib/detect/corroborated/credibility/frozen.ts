import {
  adding,
  EMPTY,
  has,
  hasAll,
  hasAny,
  intersection,
  membersOf,
  only,
  type RowSet,
  signalSet,
  sizeOf,
  union,
  without,
} from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';
import { CUFF } from '../sensor-map.js';

/** A sensor that has been still for this long may be frozen, so it no longer overrules another. */
const STILL_MS = 90_000;
/** Fewer equal readings than this can be chance. */
const LEAST_READINGS = 60;
/** A sensor counts as lively for this long after it moved. */
const LIVELY_MS = 45_000;
/** These can truly stay level for as long as they like. */
const STEADY = signalSet('temp', 'activity', 'weight', 'glucose');
/** One signal alone can stay level for a long time, but not for this long. */
const LONE_FROZEN_MS = 2 * 3_600_000;
const LONE_SPO2_FROZEN_MS = 6 * 3_600_000;
/** The rates that pacemakers are set to. */
const PACED_RATES = [50, 55, 60, 65, 70, 75, 80, 90];

/** Marks a sensor whose readings have all stayed exactly the same, while any others that work have moved. */
export function markFrozen(
  memory: MemoryOf<'sensors', 'tracks'>,
  { sensors, values, moved, coveredMs }: Snapshot,
  belief: Belief,
  frozenMs: number,
): Belief {
  const restless = without(belief.usable, STEADY);
  let shouldMove: RowSet = EMPTY;
  let telling: RowSet = EMPTY;
  let isAnyLively = false;
  for (const sensor of sensors.inUse) {
    const signals = intersection(sensors.signalsOf(sensor), restless);
    if (signals === EMPTY || sensor === CUFF) continue;
    shouldMove = adding(shouldMove, sensor);
    // SpO2 is often level for an hour, which says nothing of the other sensors.
    if (signals === only(AT.spo2)) continue;
    telling = adding(telling, sensor);
    if (hasAny(moved, signals) || memory.sensors[sensor].stillMs < LIVELY_MS) isAnyLively = true;
  }
  let still = EMPTY;
  let frozen = EMPTY;
  for (const sensor of sensors.inUse) {
    const track = memory.sensors[sensor];
    const signals = intersection(sensors.signalsOf(sensor), restless);
    if (!has(shouldMove, sensor) || hasAny(moved, signals)) track.stillMs = 0;
    else if (isAnyLively || hasAll(only(sensor), telling)) track.stillMs += coveredMs;
    if (track.stillMs < STILL_MS) continue;
    const isBeyondChance = track.stillMs >= LEAST_READINGS * memory.tracks[membersOf(signals)[0]].cadenceMs;
    if (!isBeyondChance) continue;
    // Beside another sensor, one level signal may well be true: a paced heart, or a ventilator's rate.
    const loneMs = hasAll(only(sensor), telling)
      ? loneFrozenMs(membersOf(signals)[0], values)
      : Number.POSITIVE_INFINITY;
    const isFrozen = track.stillMs >= (sizeOf(signals) >= 2 ? frozenMs : loneMs);
    if (isFrozen || has(telling, sensor)) still = union(still, signals);
    if (isFrozen) frozen = union(frozen, signals);
  }
  return still === EMPTY ? belief : belief.withStillness(still, frozen);
}

/** A paced heart holds its rate, and SpO2 its ceiling. Any other lone value that never moves is a sensor that isn't worn. */
function loneFrozenMs(at: number, values: readonly number[]): number {
  if (at === AT.spo2) return values[at] >= 99 ? Number.POSITIVE_INFINITY : LONE_SPO2_FROZEN_MS;
  const isPaced = (at === AT.hr || at === AT.pulse) && PACED_RATES.includes(values[at]);
  return isPaced ? Number.POSITIVE_INFINITY : LONE_FROZEN_MS;
}
