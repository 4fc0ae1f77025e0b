import { has, only } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import { MEASURE_AT } from '../measures.js';
import type { MemoryOf } from '../memory.js';

/** After breathing has dropped out harmlessly, its low readings are doubted for this long. */
const PATCHY_MS = 3_600_000;
const DROPOUT_MS = 8000;
const LINE_OUTAGE_MS = 300_000;
const LONGEST_APNOEA_MS = 240_000;
/** An older SpO2 says nothing about breathing now. */
const CURRENT_MS = 60_000;
const LOW_BREATHS = 8;
/** Without breaths, SpO2 falls by at least this many points. */
const OXYGEN_FALL = 4;

type BreathingMemory = MemoryOf<'patchyBreathingMs', 'tracks' | 'baselines'>;

/**
 * Breathing is read through the ECG's leads, from a signal so faint that shallow breaths count as none.
 * So a zero is apnoea only if the leads are on, and SpO2 doesn't say otherwise.
 */
export function checkBreathing(memory: BreathingMemory, now: Snapshot, belief: Belief): Belief {
  if (!has(belief.usable, AT.resp)) return belief;
  const breaths = now.values[AT.resp];
  const hasReturned = breaths > 0 && memory.tracks[AT.resp].lostMs >= DROPOUT_MS;
  memory.patchyBreathingMs = hasReturned ? PATCHY_MS : Math.max(0, memory.patchyBreathingMs - now.elapsedMs);
  if (breaths > LOW_BREATHS) return belief;
  const isOnLeads = now.sensors.areOnOneSensor(AT.resp, AT.hr) && has(now.known, AT.hr);
  if (breaths === 0 && isOnLeads && !has(belief.usable, AT.hr)) return belief.rejecting(only(AT.resp), 'no reading');
  if (!isContradicted(memory, now, belief)) return belief;
  return belief.doubting(only(AT.resp), breaths === 0 ? 'no reading' : 'patchy');
}

function isContradicted(memory: BreathingMemory, { values }: Snapshot, belief: Belief): boolean {
  const breaths = values[AT.resp];
  const isPatchy = memory.patchyBreathingMs > 0;
  const wasNeverRead = breaths === 0 && Number.isNaN(memory.tracks[AT.resp].lostMs);
  // With no oximeter, only an arterial line could show what minutes without breath would do.
  if (!has(belief.working, AT.spo2) || memory.tracks[AT.spo2].ageMs > CURRENT_MS)
    return wasNeverRead || (isPatchy && memory.tracks[AT.abpMean].lostMs <= LINE_OUTAGE_MS);
  // Nobody goes this long without a breath before oxygen falls: the channel is dead.
  if (memory.tracks[AT.resp].lostMs > LONGEST_APNOEA_MS && breaths === 0) return true;
  const spo2 = values[AT.spo2];
  const fall = isPatchy ? 2 * OXYGEN_FALL : OXYGEN_FALL;
  const isOxygenFalling = spo2 <= memory.baselines[MEASURE_AT.spo2].level - fall;
  return wasNeverRead || (!isOxygenFalling && (breaths === 0 || isPatchy));
}
