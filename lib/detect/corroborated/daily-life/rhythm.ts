import { has } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import type { Settings } from '../../settings.js';
import type { Reading } from '../best-readings.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';
import { lasted, smoothed } from '../timers.js';
import type { Effort } from './effort.js';
import type { Rhythm } from './memory.js';

/** How the heart came to its present rate. */
export interface Course {
  /** It got there faster than effort, fright or sleep could take it, and hasn't come back. */
  readonly hasLeapt: boolean;
  /** It swings as this person's never did: a little while, or for long enough to be an alarm. */
  readonly chaos: 'none' | 'begun' | 'lasting';
  /** In the last moments it raced, slowed or swung, or its oxygen failed. */
  readonly hasWarned: boolean;
}

export const UNKNOWN_COURSE: Course = { hasLeapt: false, chaos: 'none', hasWarned: false };

/** The fastest that a healthy heart speeds up or slows down, in beats a minute each second, and in all between two readings. */
const NATURAL_PACE = 1.5;
const LONGEST_REACH = 60;
/** A leap is this far ahead of that pace, in beats a minute upwards and as a share downwards. More in a rough rhythm. */
const LEAP_UP = 35;
const LEAP_DOWN_SHARE = 0.22;
const LEAP_SWINGS = 6;
/** After a longer gap, nothing is known of how the rate got where it is. */
const LONGEST_GAP_MS = 90_000;
/** Readings further apart than this show no swing. */
const LONGEST_SWING_STEP_MS = 6000;
const MEAN_MS = 3000;
const SWING_MS = 20_000;
/** One artefact counts for no more than this. */
const MOST_SWING = 0.2;
/** The usual swing rises within minutes, so that a rough rhythm is soon learnt, and falls over hours. */
const USUAL_RISES_MS = 600_000;
const USUAL_FALLS_MS = 4 * 3_600_000;
const LEAST_LEARNT_MS = 120_000;
/** Chaos is a wide swing at a high rate, or a lesser one that is far beyond the person's own, at a rate that has risen. */
const WIDE = { swing: 0.07, timesUsual: 1.2, rate: 120 };
const STRANGE = { swing: 0.04, timesUsual: 5, rise: 1.3 };
/** Before a loss of the heartbeat, less is a warning. */
const WARNING = { swing: 0.04, timesUsual: 2 };
/** In the minutes after activity both a heart and a sweaty strap are restless, so it takes more, or longer. */
const STIRRED_WARNING = { swing: 0.08, timesUsual: 2 };
const STIRRED_SLOWDOWN = 6;
/** Racing or slowing must last this long to be one, and a warning stands for this long once the heart is calm again. */
const BUILD_MS = 6000;
const WARNING_KEPT_MS = 10_000;
const [SLOWED, RACED] = [40, 141];
/** A heart that is this fast has raced even just after effort, which would have let it slow. */
const RACED_ANYWAY = 180;
/** Sleep doesn't take a rate down to this share of the last hour's, so that is a leap at any cadence. */
const SUNK_SHARE = 0.62;
/** A swing goes both ways: the rate has fallen this far under its mean, this lately. */
const FALL = { share: 0.04, keptMs: 30_000 };

function newRhythm(rate: number): Rhythm {
  const past = {
    unreadMs: 0,
    usualSwing: 0,
    learntMs: 0,
    chaosMs: 0,
    fallMs: 0,
    warningMs: 0,
    resting: Number.NaN,
    fastMs: 0,
  };
  return { follower: rate, leaptFrom: Number.NaN, mean: rate, swing: 0, ...past };
}

/** Follows the heart rate, reading by reading. */
export function followRhythm(
  memory: MemoryOf<'rhythm', 'lateRate'>,
  now: Snapshot,
  { value, source }: Reading,
  effort: Effort,
  isHypoxic: boolean,
  options: Settings['corroborated']['chaos'],
): Course {
  const isNew = !Number.isNaN(value) && has(now.fresh, source);
  if (isNew) memory.rhythm ??= newRhythm(value);
  const { rhythm, lateRate } = memory;
  if (!rhythm) return UNKNOWN_COURSE;
  rhythm.unreadMs += now.elapsedMs;
  if (isNew) {
    if (rhythm.unreadMs > LONGEST_GAP_MS)
      Object.assign(rhythm, { follower: value, mean: value, swing: 0, chaosMs: 0, warningMs: 0 });
    const stepMs = Math.min(rhythm.unreadMs, LONGEST_SWING_STEP_MS);
    followLeap(rhythm, value, lateRate);
    rhythm.fallMs = value <= (1 - FALL.share) * rhythm.mean ? FALL.keptMs : Math.max(0, rhythm.fallMs - stepMs);
    // An oximeter's pulse, or any sensor on the move, swings by itself.
    followSwing(rhythm, value, source === AT.hr && !effort.isMoving);
    const isChaotic =
      (isBeyond(rhythm, WIDE) && rhythm.mean >= WIDE.rate) ||
      (isBeyond(rhythm, STRANGE) && rhythm.mean >= STRANGE.rise * lateRate);
    const isStirred = rhythm.mean <= effort.explainedRate;
    const chaosStepMs = isStirred && isChaotic ? Math.ceil(stepMs / STIRRED_SLOWDOWN) : stepMs;
    rhythm.chaosMs = lasted(rhythm.chaosMs, options.raises && isChaotic, chaosStepMs, 1500 * options.seconds, 1);
    const isUnexplained =
      (effort.isResting && value > effort.explainedRate) || (!effort.isMoving && value >= RACED_ANYWAY);
    const hasRaced = value >= RACED && (isUnexplained || rhythm.leaptFrom < value);
    const hasSlowed = value <= SLOWED && value <= 0.7 * lateRate && !effort.isMoving;
    rhythm.warningMs = isBeyond(rhythm, isStirred ? STIRRED_WARNING : WARNING)
      ? BUILD_MS + WARNING_KEPT_MS
      : lasted(rhythm.warningMs, hasRaced || hasSlowed || isHypoxic, stepMs, BUILD_MS + WARNING_KEPT_MS, 1);
    rhythm.unreadMs = 0;
  }
  const isCurrent = rhythm.unreadMs <= LONGEST_GAP_MS;
  const isLasting = rhythm.chaosMs >= 1000 * options.seconds && rhythm.fallMs > 0;
  return {
    hasLeapt: !Number.isNaN(rhythm.leaptFrom),
    chaos: !isCurrent || rhythm.chaosMs === 0 ? 'none' : isLasting ? 'lasting' : 'begun',
    hasWarned: isCurrent && rhythm.warningMs >= BUILD_MS,
  };
}

function followSwing(rhythm: Rhythm, rate: number, canTell: boolean): void {
  const stepMs = Math.min(rhythm.unreadMs, LONGEST_SWING_STEP_MS);
  const isClose = rhythm.unreadMs <= LONGEST_SWING_STEP_MS;
  if (isClose || !canTell)
    rhythm.swing = smoothed(
      rhythm.swing,
      canTell ? Math.min(Math.abs(rate / rhythm.mean - 1), MOST_SWING) : 0,
      stepMs,
      SWING_MS,
    );
  rhythm.mean = smoothed(rhythm.mean, rate, stepMs, MEAN_MS);
  if (!canTell) return;
  rhythm.learntMs = Math.min(rhythm.learntMs + stepMs, USUAL_RISES_MS);
  const memoryMs = rhythm.swing < rhythm.usualSwing ? USUAL_FALLS_MS : rhythm.learntMs;
  rhythm.usualSwing = smoothed(rhythm.usualSwing, rhythm.swing, stepMs, memoryMs);
}

function isBeyond({ swing, usualSwing, learntMs }: Rhythm, least: { swing: number; timesUsual: number }): boolean {
  return learntMs >= LEAST_LEARNT_MS && swing >= Math.max(least.swing, least.timesUsual * usualSwing);
}

function followLeap(rhythm: Rhythm, rate: number, lateRate: number): void {
  const { follower, leaptFrom, usualSwing, unreadMs } = rhythm;
  const reach = Math.min((NATURAL_PACE * unreadMs) / 1000, LONGEST_REACH);
  const lead = rate - follower;
  const least = Math.max(lead > 0 ? LEAP_UP : LEAP_DOWN_SHARE * follower, LEAP_SWINGS * usualSwing * follower);
  const hasSunk = rate <= Math.min(SLOWED, SUNK_SHARE * lateRate);
  const isLeap = hasSunk || (Math.abs(lead) - reach >= least && (lead > 0 ? rate >= RACED : rate <= SLOWED));
  if (isLeap && Number.isNaN(leaptFrom)) rhythm.leaptFrom = hasSunk ? lateRate : follower;
  // It is over once the rate has been back from the limits for some seconds.
  else if (!isLeap && Math.max(rate, rhythm.mean) < RACED - 15 && Math.min(rate, rhythm.mean) > SLOWED + 4)
    rhythm.leaptFrom = Number.NaN;
  rhythm.follower = Math.fround(follower + Math.sign(lead) * Math.min(Math.abs(lead), reach));
}
