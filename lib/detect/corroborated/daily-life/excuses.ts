import { MEASURE_AT } from '../measures.js';
import type { Picture } from '../picture.js';

/**
 * What daily life can say for a reading that is past a limit.
 * - `explained`: activity accounts for it.
 * - `possible`: something harmless may, so it gets the limit's `excusable` time.
 * - `resting`: it came on gradually, but a step count shows no effort.
 * - `moving`: it leapt, but the sensor is being shaken.
 */
export type Excuse = 'explained' | 'possible' | 'resting' | 'moving' | undefined;

/** No effort takes a heart this fast. */
const BEYOND_EFFORT = 200;

/** `sign` is 1 for a reading that is too high, and -1 for one that is too low. */
export function excuseFor({ readings, effort, course, isDipping }: Picture, measure: number, sign: number): Excuse {
  if (measure === MEASURE_AT.spo2) return isDipping ? 'possible' : undefined;
  if (measure === MEASURE_AT.breathing && sign > 0) return effort.explainedRate > 0 ? 'explained' : 'possible';
  if (measure !== MEASURE_AT.rate) return undefined;
  const { value } = readings[measure];
  // Sleep slows a heart by degrees.
  if (sign < 0) return course.hasLeapt ? undefined : 'possible';
  // A strap that is shaken leaps too, so a leap on the move gets some time.
  if (course.hasLeapt) return effort.isMoving ? 'moving' : undefined;
  if (value <= effort.explainedRate) return 'explained';
  if (value >= BEYOND_EFFORT) return undefined;
  return effort.isResting ? 'resting' : 'possible';
}
