import { adding, EMPTY, has, hasAny, only, type SignalSet, signalSet } from '../../vitals/signal-set.js';
import type { Belief } from './belief.js';
import type { Snapshot } from './intake.js';
import { MEASURE_AT, SOURCES } from './measures.js';
import type { MemoryOf } from './memory.js';

/** The best reading of one measure. */
export interface Reading {
  /** NaN if no sensor gives one. */
  readonly value: number;
  /** The position of the signal that it came from. */
  readonly source: number;
  readonly trust: 'doubted' | 'alone' | 'confirmed';
  /** Whether it can show that the patient is well: it is there, believed and not frozen. */
  readonly isSound: boolean;
  /** The signals that show it: with a confirmed rate, both the ECG's and the oximeter's. */
  readonly witnesses: SignalSet;
}

const RATES = signalSet('hr', 'pulse');
const SOURCE_SETS = SOURCES.map((sources) => sources.reduce(adding, EMPTY));
const NO_READINGS = SOURCES.map(
  ([source]): Reading => ({ value: Number.NaN, source, trust: 'alone', isSound: false, witnesses: only(source) }),
);
const SAME_TIME_MS = 10_000;
const UNUSABLE = 0;
const DOUBTED = 1;
const FROZEN = 2;
const BELIEVED = 3;

/** For each measure, takes its most credible signal, so that a failed sensor never blinds its stand-in. */
export function chooseReadings({ tracks }: MemoryOf<never, 'tracks'>, now: Snapshot, belief: Belief): Reading[] {
  return SOURCES.map((sources, measure) => {
    if (!hasAny(belief.usable, SOURCE_SETS[measure])) return NO_READINGS[measure];
    let source = sources[0];
    let best = rankOf(belief, source);
    for (let i = 1; i < sources.length && best < BELIEVED; i++) {
      // A reading from before the preferred sensor failed can't say what has happened since.
      const isOutdated = tracks[sources[i]].ageMs > tracks[sources[0]].unbelievedMs + SAME_TIME_MS;
      if (isOutdated || rankOf(belief, sources[i]) <= best) continue;
      source = sources[i];
      best = rankOf(belief, source);
    }
    const trust = best === DOUBTED ? 'doubted' : has(belief.confirmed, source) ? 'confirmed' : 'alone';
    return {
      value: best === UNUSABLE ? Number.NaN : now.values[source],
      source,
      trust,
      isSound: best === BELIEVED,
      witnesses: measure === MEASURE_AT.rate && trust === 'confirmed' ? RATES : only(source),
    };
  });
}

function rankOf(belief: Belief, at: number): number {
  if (!has(belief.usable, at)) return UNUSABLE;
  if (has(belief.doubted, at)) return DOUBTED;
  return has(belief.frozen, at) ? FROZEN : BELIEVED;
}
