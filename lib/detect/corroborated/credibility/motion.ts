import { has, only } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';
import { smoothed } from '../timers.js';

/** A monitor's pulse is an average, and changes by about 1% from one second to the next. */
const ERRATIC_SHARE = 0.045;
/** Readings further apart than this can differ a lot without any artefact. */
const LONGEST_CADENCE_MS = 5000;
const SHAKEN_MS = 120_000;
const DISPLACED_SHARE = 0.15;

/** Follows how rough the pulse is. It runs before the sample replaces the previous reading. */
export function trackRoughness(memory: MemoryOf<'pulseRoughness', 'tracks'>, pulse: number, elapsedMs: number): void {
  const { last, ageMs } = memory.tracks[AT.pulse];
  const sinceMs = ageMs + elapsedMs;
  if (!(pulse > 0 && last > 0)) return;
  // Capped, so that one true step doesn't count as roughness.
  const change = sinceMs <= LONGEST_CADENCE_MS ? Math.min(Math.abs(pulse / last - 1), 2 * ERRATIC_SHARE) : 0;
  memory.pulseRoughness = smoothed(memory.pulseRoughness, change, Math.min(sinceMs, 60_000), 20_000);
}

/**
 * Finds a moving oximeter when no ECG can check it. Movement throws SpO2 and the pulse at once, while a true fall
 * in oxygen leaves the pulse steady.
 */
export function doubtMotion(
  memory: MemoryOf<'shakenMs', 'pulseRoughness' | 'agreedRate'>,
  now: Snapshot,
  belief: Belief,
): Belief {
  const isErratic = memory.pulseRoughness >= ERRATIC_SHARE;
  const isThrown = belief.isDoubtedFor(AT.spo2, 'jump');
  const isDisplaced = Math.abs(now.values[AT.pulse] / memory.agreedRate - 1) >= DISPLACED_SHARE;
  memory.shakenMs = Math.max(0, memory.shakenMs - now.elapsedMs);
  const wasCompared = has(belief.confirmed, AT.pulse) || belief.isDoubtedFor(AT.spo2, 'disagrees');
  if (wasCompared || !now.sensors.areOnOneSensor(AT.pulse, AT.spo2)) return belief;
  if (isThrown && (isDisplaced || isErratic)) memory.shakenMs = SHAKEN_MS;
  if (memory.shakenMs > 0 && (isDisplaced || isErratic))
    return belief.doubting(now.sensors.siblingsOf(AT.pulse), 'erratic');
  return isErratic && !has(belief.doubted, AT.pulse) ? belief.doubting(only(AT.pulse), 'erratic') : belief;
}
