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
} from '../../../vitals/signal-set.js';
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
/** Temperature and SpO2 can truly stay level for an hour. The other signals never do. */
const STEADY = signalSet('temp', 'spo2');

/** Marks a sensor whose readings have all stayed exactly the same, while any others that work have moved. */
export function markFrozen(
  memory: MemoryOf<'sensors', 'tracks'>,
  { sensors, moved, coveredMs }: Snapshot,
  belief: Belief,
  frozenMs: number,
): Belief {
  let shouldMove: RowSet = EMPTY;
  let isAnyLively = false;
  for (const sensor of sensors.inUse) {
    const signals = intersection(sensors.signalsOf(sensor), belief.usable);
    if (hasAll(STEADY, signals) || sensor === CUFF) continue;
    shouldMove = adding(shouldMove, sensor);
    if (hasAny(moved, signals) || memory.sensors[sensor].stillMs < LIVELY_MS) isAnyLively = true;
  }
  let still = EMPTY;
  let frozen = EMPTY;
  for (const sensor of sensors.inUse) {
    const track = memory.sensors[sensor];
    const signals = intersection(sensors.signalsOf(sensor), belief.usable);
    if (!has(shouldMove, sensor) || hasAny(moved, signals)) track.stillMs = 0;
    else if (isAnyLively || shouldMove === only(sensor)) track.stillMs += coveredMs;
    if (track.stillMs < STILL_MS) continue;
    const isBeyondChance = track.stillMs >= LEAST_READINGS * memory.tracks[membersOf(signals)[0]].cadenceMs;
    if (!isBeyondChance) continue;
    still = union(still, signals);
    // One signal alone can stay level: a paced heart's rate does.
    if (track.stillMs >= frozenMs && sizeOf(signals) >= 2) frozen = union(frozen, signals);
  }
  return still === EMPTY ? belief : belief.withStillness(still, frozen);
}
