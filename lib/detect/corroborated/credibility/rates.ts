import { adding, has, hasAll, hasAny, only, signalSet } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Belief } from '../belief.js';
import type { Snapshot } from '../intake.js';
import { MEASURE_AT } from '../measures.js';
import type { MemoryOf } from '../memory.js';
import { smoothed } from '../timers.js';

const RATES = signalSet('hr', 'pulse');

/** The two agree within this many beats a minute, or this share if that is more. */
const AGREEMENT_BEATS = 8;
const AGREEMENT_SHARE = 0.13;
const AGREED_MEMORY_MS = 45_000;
/** Readings taken further apart than this can't be set against each other. */
const COMPARABLE_MS = 15_000;
// Moves from the agreed rate, as natural logarithms of the ratio: about a fifth, and about a half.
const MOVED = 0.18;
const LEAPT = 0.4;
/** One sensor must have moved this much more than the other to be blamed. */
const CLEAR_EVIDENCE = 0.06;
/** An ECG that counts T waves reads double, and one that misses beats reads half, to within this share. */
const MISCOUNT_SHARE = 0.06;
/** Blame that has mounted for this long stands until the two agree again, so a later true change can't shift it. */
const SETTLED_BLAME_MS = 30_000;
const LONGEST_BLAME_MS = 60_000;
/** SpO2 is believed again once it has stayed normal for this long under a wrong pulse. Its jumps count against it. */
const PULSE_ALONE_MS = 120_000;
const NORMAL_SPO2 = 90;
const JUMP_PENALTY = 4;
/** A pulse this rough is too irregular to contradict the ECG. */
const IRREGULAR_SHARE = 0.03;
/** An arrhythmia that the pulse can't follow costs at least this share of the mean pressure. */
const PRESSURE_FALL = 0.12;

type RatesMemory = MemoryOf<
  'agreedRate' | 'blameMs' | 'pulseAloneMs',
  'tracks' | 'baselines' | 'shakenMs' | 'pulseRoughness' | 'lineMean'
>;

/**
 * The ECG and the oximeter count the same beats. If they agree, both sensors work. If not, the one that left the
 * agreed rate is doubted, with its sensor's other signals, unless the body bears the ECG out.
 */
export function compareRates(memory: RatesMemory, now: Snapshot, belief: Belief): Belief {
  if (!areComparable(memory, now, belief)) return followSoleRate(memory, now, keepBlame(memory, now, belief));
  const hr = now.values[AT.hr];
  const pulse = now.values[AT.pulse];
  if (Math.abs(hr - pulse) > Math.max(AGREEMENT_BEATS, AGREEMENT_SHARE * hr))
    return resolveDisagreement(memory, now, belief);
  agreeOn(memory, (hr + pulse) / 2, now.coveredMs);
  forgive(memory, 2 * now.coveredMs);
  memory.pulseAloneMs = Math.max(0, memory.pulseAloneMs - 2 * now.coveredMs);
  // That the leads pick up beats says little of the faint signal of breathing.
  return belief.confirming(adding(now.sensors.siblingsOf(AT.pulse), AT.hr), RATES);
}

function areComparable({ tracks }: RatesMemory, { sensors }: Snapshot, belief: Belief): boolean {
  return (
    hasAll(belief.usable, RATES) &&
    !hasAny(belief.frozen, RATES) &&
    !sensors.areOnOneSensor(AT.hr, AT.pulse) &&
    Math.abs(tracks[AT.hr].ageMs - tracks[AT.pulse].ageMs) <= COMPARABLE_MS
  );
}

function followSoleRate(memory: RatesMemory, now: Snapshot, belief: Belief): Belief {
  if (hasAny(belief.working, RATES) && memory.shakenMs === 0)
    agreeOn(memory, now.values[has(belief.working, AT.hr) ? AT.hr : AT.pulse], now.coveredMs);
  return belief;
}

function agreeOn(memory: RatesMemory, rate: number, stepMs: number): void {
  memory.agreedRate = smoothed(memory.agreedRate, rate, stepMs, AGREED_MEMORY_MS);
}

function forgive(memory: RatesMemory, byMs: number): void {
  memory.blameMs -= Math.sign(memory.blameMs) * Math.min(Math.abs(memory.blameMs), byMs);
}

/** A sensor that was wrong doesn't become right because the other drops out for a moment. */
function keepBlame(memory: RatesMemory, now: Snapshot, belief: Belief): Belief {
  if (memory.blameMs === 0) return belief;
  const isEcgWrong = isKnownMiscount(memory, now);
  const isOximeterWrong = memory.blameMs <= -SETTLED_BLAME_MS;
  forgive(memory, Math.ceil(now.elapsedMs / 2));
  return isEcgWrong || isOximeterWrong ? belief.doubting(only(isEcgWrong ? AT.hr : AT.pulse), 'disagrees') : belief;
}

function resolveDisagreement(memory: RatesMemory, now: Snapshot, belief: Belief): Belief {
  const hrMove = Math.log(now.values[AT.hr] / memory.agreedRate);
  const pulseMove = Math.log(now.values[AT.pulse] / memory.agreedRate);
  const isSettled = Math.abs(memory.blameMs) >= SETTLED_BLAME_MS;
  if (!isKnownMiscount(memory, now) && isEcgBorneOut(memory, now, belief, hrMove, pulseMove))
    return belief.doubting(only(AT.pulse), 'disagrees');
  const evidence = isSettled
    ? memory.blameMs
    : has(belief.still, AT.hr) && !isMiscount(now)
      ? 1
      : Math.abs(hrMove) - Math.abs(pulseMove);
  if (Math.abs(evidence) >= CLEAR_EVIDENCE) {
    const blameMs = memory.blameMs + Math.sign(evidence) * now.coveredMs;
    memory.blameMs = Math.max(-LONGEST_BLAME_MS, Math.min(blameMs, LONGEST_BLAME_MS));
  }
  // Without evidence the oximeter is blamed, since it is wrong far more often.
  const isEcgBlamed = memory.blameMs > 0;
  const blamed = isEcgBlamed
    ? now.sensors.siblingsOf(AT.hr)
    : isPulseAloneWrong(memory, now, belief)
      ? only(AT.pulse)
      : now.sensors.siblingsOf(AT.pulse);
  if (isSettled) agreeOn(memory, now.values[isEcgBlamed ? AT.pulse : AT.hr], now.coveredMs / 4);
  return belief.doubting(blamed, 'disagrees');
}

/** In atrial fibrillation the pulse can miss beats for days, from an oximeter whose SpO2 is sound. */
function isPulseAloneWrong(memory: RatesMemory, now: Snapshot, belief: Belief): boolean {
  if (belief.isDoubtedFor(AT.spo2, 'jump'))
    memory.pulseAloneMs = Math.max(0, memory.pulseAloneMs - JUMP_PENALTY * now.coveredMs);
  else if (now.values[AT.spo2] >= NORMAL_SPO2)
    memory.pulseAloneMs = Math.min(memory.pulseAloneMs + now.coveredMs, 2 * PULSE_ALONE_MS);
  return memory.pulseAloneMs >= PULSE_ALONE_MS;
}

function isMiscount({ values }: Snapshot): boolean {
  const ratio = values[AT.hr] / values[AT.pulse];
  return Math.abs(ratio / 2 - 1) <= MISCOUNT_SHARE || Math.abs(ratio * 2 - 1) <= MISCOUNT_SHARE;
}

/** Whether an ECG that has been found to miscount still does. */
function isKnownMiscount({ blameMs, agreedRate }: RatesMemory, now: Snapshot): boolean {
  const isDouble = Math.abs(now.values[AT.hr] / (2 * agreedRate) - 1) <= 2 * MISCOUNT_SHARE;
  return blameMs >= SETTLED_BLAME_MS && (isDouble || isMiscount(now));
}

/** Whether the ECG's move is real though the pulse differs. */
function isEcgBorneOut(memory: RatesMemory, now: Snapshot, belief: Belief, hrMove: number, pulseMove: number): boolean {
  if (!(Math.abs(hrMove) >= MOVED)) return false;
  // A racing heart pumps too little for every beat to reach the finger, so its pulse may move either way.
  if (Math.abs(pulseMove) >= MOVED && (Math.sign(pulseMove) === Math.sign(hrMove) || hrMove >= LEAPT)) return true;
  const usualPressure = memory.baselines[MEASURE_AT.meanPressure].level;
  if (has(belief.believed, AT.abpMean) && memory.lineMean <= (1 - PRESSURE_FALL) * usualPressure) return true;
  const isIrregular = memory.pulseRoughness >= IRREGULAR_SHARE && !isMiscount(now);
  return Math.abs(hrMove) >= LEAPT && (has(belief.still, AT.pulse) || isIrregular);
}
