import {
  EMPTY,
  has,
  hasAny,
  intersection,
  only,
  type SignalSet,
  signalSet,
  union,
  without,
} from '../../vitals/signal-set.js';
import { AT, SIGNALS } from '../../vitals/signals.js';
import type { Belief } from './belief.js';
import { STASIS_MMHG } from './credibility/pressure.js';
import type { Snapshot } from './intake.js';
import type { MemoryOf } from './memory.js';

export interface Arrest {
  readonly form: 'No heartbeat' | 'Racing ECG with no pulse' | 'No pulse despite a heart rhythm';
  /** Whether two sensors show it. */
  readonly isCorroborated: boolean;
  readonly signals: SignalSet;
}

type ArrestMemory = MemoryOf<never, 'tracks' | 'lateRate' | 'arrestMs' | 'patchyBreathingMs' | 'lineHandledMs'>;
type Evidence = 'corroborated' | 'alone' | undefined;

const RACING_BEATS = 140;
/** A patient whose heart races anyway hasn't arrested because the oximeter slips. */
const SUDDEN_RISE = 1.25;
/** Sensors that fail within this time of each other fail for one reason. It allows for their averaging, and for breathing to stop. */
const TOGETHER_MS = 45_000;
/** A mean pressure under this moves no blood, even if the line still ripples. */
const NO_FLOW_MMHG = 30;
/** Leads that come off take the heart rate and breathing within this time of each other. */
const SAME_MOMENT_MS = 4000;
/** The most by which an oximeter loses the pulse before the ECG's average reaches zero. */
const FINGER_LEAD_MS = 10_000;
const HEARTBEAT = signalSet('hr', 'pulse', 'abpMean');

/**
 * Monitors write the same zero for a stopped heart as for a loose sensor. One sensor that still feels a pulse rules
 * out an arrest. Otherwise the way in which the heartbeat was lost tells them apart. Where people take their own sensors
 * off, an arrest `isExpected` only after a warning from the heart, or it needs a sensor that is shown to be still on.
 */
export function findArrest(
  memory: ArrestMemory,
  now: Snapshot,
  belief: Belief,
  isExpected: boolean,
): Arrest | undefined {
  const hr = now.values[AT.hr];
  const lively = without(belief.usable, belief.still);
  if (has(lively, AT.abpMean) && now.values[AT.abpMean] >= NO_FLOW_MMHG) return undefined;
  // Some oximeters give no pulse rate, but any SpO2 reading needs a pulse.
  const isApart = !now.sensors.areOnOneSensor(AT.pulse, AT.spo2) && has(now.known, AT.spo2);
  const finger = isApart || Number.isNaN(memory.tracks[AT.pulse].lostMs) ? AT.spo2 : AT.pulse;
  const isFelt = has(lively, finger) && memory.tracks[finger].ageMs <= TOGETHER_MS;
  const hasRhythm = (has(belief.usable, AT.hr) && !has(belief.frozen, AT.hr)) || hr >= RACING_BEATS;
  const evidence = hasRhythm
    ? isFelt
      ? undefined
      : pulselessRhythm(memory, now, belief, finger)
    : noHeartbeat(memory, now, finger, isFelt);
  if (!evidence || !(isExpected || isStillWorn(memory, now, hasRhythm))) return undefined;
  return {
    form: !hasRhythm
      ? 'No heartbeat'
      : hr >= RACING_BEATS
        ? 'Racing ECG with no pulse'
        : 'No pulse despite a heart rhythm',
    isCorroborated: evidence === 'corroborated',
    signals: union(intersection(now.known, HEARTBEAT), now.values[AT.resp] === 0 ? only(AT.resp) : EMPTY),
  };
}

function isStillWorn(memory: ArrestMemory, now: Snapshot, hasRhythm: boolean): boolean {
  if (memory.arrestMs > 0 || isLineAtStasis(memory, now)) return true;
  // Leads that read breathing, or a rhythm while breathing stops, are on the chest.
  return hasRhythm ? now.values[AT.resp] === 0 : sharesLeads(memory, now) && wereLeadsOn(memory, now);
}

/** With only an oximeter, a pulse that raced or slowed and then reads zero. */
export function findLostPulse({ tracks }: ArrestMemory, { values, known }: Snapshot): Arrest | undefined {
  if (values[AT.pulse] !== 0 || values[AT.hr] >= 0 || tracks[AT.abpMean].lostMs === 0) return undefined;
  return { form: 'No heartbeat', isCorroborated: false, signals: intersection(known, HEARTBEAT) };
}

/** The ECG shows nothing: asystole, or an arrest with the leads off. */
function noHeartbeat(memory: ArrestMemory, now: Snapshot, finger: number, isFelt: boolean): Evidence {
  // Some monitors write nothing where others write zero. Then only breathing can show that the leads are on.
  const hr = now.values[AT.hr];
  const isFlat = Number.isNaN(hr)
    ? memory.tracks[AT.hr].lostMs > 0 && sharesLeads(memory, now)
    : hr >= 0 && hr < SIGNALS.hr.range[0];
  const isStasis = isLineAtStasis(memory, now);
  // An oximeter holds its last reading for some seconds, so two sensors that agree needn't wait for it.
  if (isStasis && isFlat && lostTogether(memory, now, AT.hr, AT.abpMean)) return 'corroborated';
  if (isFelt) return undefined;
  // A pulse can't stop before the heartbeat does, so an oximeter that went first proves little.
  const wentFirst = memory.tracks[finger].lostMs - memory.tracks[AT.hr].lostMs > FINGER_LEAD_MS;
  if (lostTogether(memory, now, AT.hr, AT.abpMean)) return 'corroborated';
  if (lostTogether(memory, now, AT.hr, finger)) return wentFirst ? 'alone' : 'corroborated';
  return lostCirculation(memory, now, finger) ?? (isFlat && wereLeadsOn(memory, now) ? 'alone' : undefined);
}

/** The ECG beats, but no pulse is felt: fibrillation, pulseless tachycardia, or pulseless electrical activity. */
function pulselessRhythm(memory: ArrestMemory, now: Snapshot, belief: Belief, finger: number): Evidence {
  const isRacing =
    now.values[AT.hr] >= RACING_BEATS &&
    !belief.isDoubtedFor(AT.hr, 'disagrees') &&
    !(now.values[AT.hr] < SUDDEN_RISE * memory.lateRate);
  if (isRacing && (wasJustLost(memory, finger) || isLineAtStasis(memory, now))) return 'corroborated';
  const hasStoppedBreathing =
    now.values[AT.resp] === 0 && memory.patchyBreathingMs === 0 && lostTogether(memory, now, finger, AT.resp);
  const isLasting = memory.tracks[AT.resp].lostMs >= 2 * SAME_MOMENT_MS;
  return lostCirculation(memory, now, finger) ?? (hasStoppedBreathing && isLasting ? 'corroborated' : undefined);
}

function lostCirculation(memory: ArrestMemory, now: Snapshot, finger: number): Evidence {
  const areBothLost = lostTogether(memory, now, finger, AT.abpMean);
  if (isLineAtStasis(memory, now)) return areBothLost ? 'corroborated' : 'alone';
  return areBothLost && now.values[AT.abpMean] < STASIS_MMHG.low ? 'alone' : undefined;
}

function isLineAtStasis({ lineHandledMs }: ArrestMemory, { values }: Snapshot): boolean {
  return values[AT.abpMean] >= STASIS_MMHG.low && values[AT.abpMean] <= STASIS_MMHG.high && lineHandledMs === 0;
}

/** Breathing is read through the same leads, so if it outlasted the heartbeat, they hadn't come off. */
function wereLeadsOn(memory: ArrestMemory, now: Snapshot): boolean {
  const [heart, breathing] = [memory.tracks[AT.hr].lostMs, memory.tracks[AT.resp].lostMs];
  if (sharesLeads(memory, now) && breathing === 0) return true;
  return wasJustLost(memory, AT.hr) && (!sharesLeads(memory, now) || heart - breathing > SAME_MOMENT_MS);
}

function sharesLeads({ tracks }: ArrestMemory, { sensors }: Snapshot): boolean {
  return sensors.areOnOneSensor(AT.resp, AT.hr) && !Number.isNaN(tracks[AT.resp].lostMs);
}

function togetherMs({ tracks }: ArrestMemory, at: number): number {
  return Math.max(TOGETHER_MS, 1.5 * (tracks[at].cadenceMs || 0));
}

/** Lost a moment ago, or since this arrest began. */
function wasJustLost(memory: ArrestMemory, at: number): boolean {
  const { lostMs } = memory.tracks[at];
  return lostMs > 0 && (lostMs <= togetherMs(memory, at) || memory.arrestMs > 0);
}

function lostTogether(memory: ArrestMemory, { values }: Snapshot, a: number, b: number): boolean {
  const [first, second] = [memory.tracks[a].lostMs, memory.tracks[b].lostMs];
  // Sensors that merely stop sending are a silent gateway. It takes a reading to say that nothing beats.
  const isReported = values[a] < STASIS_MMHG.high || values[b] < STASIS_MMHG.high;
  const isRecent = wasJustLost(memory, first < second ? a : b);
  return first > 0 && second > 0 && Math.abs(first - second) <= togetherMs(memory, a) && isReported && isRecent;
}

/** Whether some sensor could tell that an arrest is over. */
export function seesHeartbeat(belief: Belief): boolean {
  return hasAny(belief.working, HEARTBEAT) || has(belief.working, AT.spo2);
}
