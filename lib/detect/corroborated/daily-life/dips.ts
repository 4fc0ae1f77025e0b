import { only } from '../../../vitals/signal-set.js';
import { AT } from '../../../vitals/signals.js';
import { describeDuration } from '../../../vitals/wording.js';
import type { Reading } from '../best-readings.js';
import type { Snapshot } from '../intake.js';
import type { MemoryOf } from '../memory.js';
import type { Dips } from './memory.js';
import { BLIND_MS, type Review } from './review.js';

/** A dip ends when SpO2 is this far over the limit. */
const RECOVERED_POINTS = 2;
/** With this many dips in about this time, the next low reading is probably one more. */
const DIPPING_COUNT = 1.5;
const LATELY_MS = 900_000;
/** A spell of dips is over after this long without one, by readings that show it. */
const SPELL_GAP_MS = 3 * 3_600_000;
const LONGEST_SPELL_MS = 14 * 3_600_000;

/** Counts the dips to `limit` or under, and says whether the patient is in a run of them. */
export function followDips(
  memory: MemoryOf<'dips'>,
  now: Snapshot,
  { value, isSound }: Reading,
  limit: number,
): boolean {
  const isLow = Math.floor(value) <= limit;
  if (isLow)
    memory.dips ??= {
      dipMs: 0,
      lately: 0,
      spanMs: 0,
      lowMs: 0,
      count: 0,
      lowest: value,
      sinceDipMs: 0,
      unreadMs: Number.NaN,
    };
  const { dips } = memory;
  if (!dips) return false;
  dips.spanMs += now.elapsedMs;
  dips.unreadMs = (dips.unreadMs + now.elapsedMs) * (isSound ? 0 : 1);
  dips.lately = Math.fround(dips.lately * Math.exp(-now.elapsedMs / LATELY_MS));
  if (isLow) {
    dips.lowMs += dips.dipMs > 0 ? now.coveredMs : 0;
    Object.assign(dips, {
      dipMs: dips.dipMs + now.coveredMs || 1,
      sinceDipMs: 0,
      lowest: Math.min(dips.lowest, value),
    });
    return dips.lately >= DIPPING_COUNT;
  }
  dips.sinceDipMs += Number.isNaN(dips.unreadMs) ? now.elapsedMs : isSound ? now.coveredMs : 0;
  if (dips.dipMs > 0 && value >= limit + RECOVERED_POINTS)
    Object.assign(dips, { dipMs: 0, lately: Math.fround(dips.lately + 1), count: dips.count + 1 });
  if (dips.sinceDipMs > SPELL_GAP_MS) memory.dips = undefined;
  return dips.lately >= DIPPING_COUNT;
}

/** Dips that recover add up to one review. */
export function reviewDips(dips: Dips | undefined, { isSound }: Reading, limit: number, reviewMs: number): Review {
  // A few minutes each night never add up, however long the sensor is worn.
  const isMuch = dips && dips.lowMs >= reviewMs * Math.max(1, dips.spanMs / LONGEST_SPELL_MS);
  if (isMuch && dips.count >= 2) dips.unreadMs ||= 0;
  if (!dips || !(dips.unreadMs <= BLIND_MS)) return isSound ? 'clear' : 'unseen';
  const explain = (): string =>
    `Repeated dips in oxygen: SpO2 has been under ${limit + 1}% for ${describeDuration(dips.lowMs)} of the last ${describeDuration(dips.spanMs)}, ` +
    `in ${dips.count} dips to as low as ${Math.floor(dips.lowest)}%; review the patient's breathing in sleep.`;
  return { signals: only(AT.spo2), explain };
}
