import type { RowSet } from '../../vitals/signal-set.js';
import type { Belief } from './belief.js';
import type { Reading } from './best-readings.js';
import type { Effort } from './daily-life/effort.js';
import type { Course } from './daily-life/rhythm.js';
import type { Snapshot } from './intake.js';

/** Sets of measures. */
export interface Departures {
  /** Those that have left their baseline. */
  readonly changed: RowSet;
  /** Those that have changed for the worse, or are far from normal. */
  readonly distressed: RowSet;
}

/** What the stages have made of one sample. The rules that look for danger read it, and nothing changes it. */
export interface Picture {
  readonly now: Snapshot;
  readonly belief: Belief;
  /** By measure. */
  readonly readings: readonly Reading[];
  readonly departures: Departures;
  readonly effort: Effort;
  readonly course: Course;
  /** Oxygen has lately been dipping and recovering. */
  readonly isDipping: boolean;
}
