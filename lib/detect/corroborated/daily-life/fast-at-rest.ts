import { SIGNAL_NAMES } from '../../../vitals/signals.js';
import { describeDuration, describeReading } from '../../../vitals/wording.js';
import type { Reading } from '../best-readings.js';
import type { Snapshot } from '../intake.js';
import { lasted, smoothed } from '../timers.js';
import type { Effort } from './effort.js';
import type { Rhythm } from './memory.js';
import { BLIND_MS, type Review } from './review.js';

const MEAN_MS = 180_000;
/** How long it must last: if the rhythm is irregular or the patient is known to be still, and otherwise. */
const TELLING_MS = 15 * 60_000;
const OTHERWISE_MS = 30 * 60_000;
const IRREGULAR_SWING = 0.03;
/** Once raised, it stands until the rate has been this much under the limit for this long. */
const SETTLED_BEATS = 15;
const SETTLED_MS = 2 * 3_600_000;

/** A heart that stays fast with no effort to explain it, as in atrial fibrillation or flutter. */
export function reviewFastRate(
  rhythm: Rhythm | undefined,
  now: Snapshot,
  rate: Reading,
  effort: Effort,
  limit: number,
  usual: number,
): Review {
  if (!rhythm) return 'unseen';
  const isRaised = rhythm.fastMs > OTHERWISE_MS;
  if (rhythm.unreadMs > BLIND_MS) rhythm.fastMs = 0;
  if (!rate.isSound) return isRaised && rhythm.unreadMs <= BLIND_MS ? 'lingering' : 'unseen';
  // An effort counts as a calm heart, so that it neither adds to the time nor hides a fast rate for long.
  const value =
    rate.value <= effort.explainedRate && !isRaised ? Math.min(rate.value, limit - 2 * SETTLED_BEATS) : rate.value;
  rhythm.resting = smoothed(rhythm.resting, value, now.coveredMs, MEAN_MS);
  const isIrregular = rhythm.swing >= IRREGULAR_SWING;
  if (isRaised) {
    rhythm.fastMs = rhythm.resting > limit - SETTLED_BEATS ? OTHERWISE_MS + SETTLED_MS : rhythm.fastMs - now.coveredMs;
    if (rhythm.fastMs <= OTHERWISE_MS) rhythm.fastMs = 0;
  } else {
    rhythm.fastMs = lasted(rhythm.fastMs, rhythm.resting >= limit, now.coveredMs, OTHERWISE_MS, 1);
  }
  const lastedMs = rhythm.fastMs;
  if (!isRaised && lastedMs >= (isIrregular || effort.isResting ? TELLING_MS : OTHERWISE_MS))
    rhythm.fastMs = OTHERWISE_MS + SETTLED_MS;
  if (rhythm.fastMs <= OTHERWISE_MS) return 'clear';
  if (rhythm.resting < limit) return 'lingering';
  const explain = (): string =>
    `Fast ${isIrregular ? 'and irregular heart, as in atrial fibrillation' : 'heart that no activity explains'}: ` +
    `${describeReading(SIGNAL_NAMES[rate.source], rhythm.resting, usual)} for at least ${describeDuration(Math.min(lastedMs, OTHERWISE_MS))}; review the patient today.`;
  return { signals: rate.witnesses, explain };
}
