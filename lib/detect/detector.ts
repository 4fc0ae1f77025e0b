import type { Layout } from '../binary/layout.js';
import type { SensorName } from '../vitals/sensors.js';
import type { RowSet, SignalSet } from '../vitals/signal-set.js';
import type { Settings } from './settings.js';

export type Verdict = 'normal' | 'fault' | 'emergency';

/** How grave a concern is. A `change` and a `medium` danger have medium priority, and the others high. */
export const GRADE = { change: 0, medium: 1, high: 2, critical: 3 } as const;
export type Grade = (typeof GRADE)[keyof typeof GRADE];

/** Something wrong with the patient. */
export interface Concern {
  /** From 0 to 30. It tells one danger from another, and is stored. */
  readonly key: number;
  readonly grade: Grade;
  readonly signals: SignalSet;
  /** It is told once, and isn't news again when it comes back into sight. */
  readonly isReview?: true;
  /** Called only for an event, since a concern is reported at every sample while it lasts. */
  explain(): string;
}

/** Something wrong with a sensor. */
export interface Fault {
  readonly sensor: SensorName;
  readonly signals: SignalSet;
  explain(): string;
}

/** A detector's view of one sample. */
export interface Assessment {
  readonly verdict: Verdict;
  /** The signals behind the verdict. */
  readonly signals: SignalSet;
  /** What is due an alarm now, the gravest first. */
  readonly concerns: readonly Concern[];
  /** What is due a notice now. */
  readonly faults: readonly Fault[];
  /** The keys of concerns that are not due but haven't gone either. */
  readonly lingering: RowSet;
  /** The keys of concerns that no working sensor can rule out. */
  readonly unseen: RowSet;
  /** The signals that were read and believed. */
  readonly believed: SignalSet;
  /** The signals that are missing or not believed. */
  readonly doubted: SignalSet;
  /** How much of the time since the previous sample the readings can speak for: less than all, after a gap. */
  readonly coveredMs: number;
}

export const NONE: readonly never[] = [];

/** The stages' scores by name, for a trace. */
export type Scores = Record<string, number>;

/** Judges a sample's values (finite or NaN), `elapsedMs` after the previous sample, and updates the memory. */
export type Assess<Memory> = (
  memory: Memory,
  values: readonly number[],
  elapsedMs: number,
  scores?: Scores,
  /** Only to tell the parts of the day apart. */
  time?: number,
) => Assessment;

export interface Detector<Memory = unknown> {
  readonly layout: Layout<Memory>;
  start(): Memory;
  configure(settings: Settings): Assess<Memory>;
  /** Takes back the last `backMs`, in which some signals were missed only because their readings were still on the way. */
  rewind?(memory: Memory, backMs: number): void;
}
