// Every limit and delay of the default detector, for a clinician to review. docs/detection.md shows the same table.
import type { BaselineName, MeasureName } from './measures.js';

export interface Danger {
  readonly measure: MeasureName;
  readonly side: 'low' | 'high';
  /** The measures whose own distress makes this one more likely to be real, and graver. */
  readonly supportedBy: readonly MeasureName[];
  /** How far within its limit a reading must be to show that it has gone. */
  readonly margin?: number;
}

/** Stored state refers to a danger by its position here: add new ones at the end. */
export const DANGERS = {
  'Low oxygen': { measure: 'spo2', side: 'low', supportedBy: ['breathing', 'rate', 'meanPressure'] },
  'Slow heart': { measure: 'rate', side: 'low', supportedBy: ['meanPressure', 'spo2'] },
  'Fast heart': { measure: 'rate', side: 'high', supportedBy: ['meanPressure', 'spo2'] },
  'Slow breathing': { measure: 'breathing', side: 'low', supportedBy: ['spo2'] },
  'Fast breathing': { measure: 'breathing', side: 'high', supportedBy: ['spo2', 'rate'] },
  'Low blood pressure': { measure: 'meanPressure', side: 'low', supportedBy: ['rate'] },
  'Low systolic pressure': { measure: 'systolic', side: 'low', supportedBy: ['rate'] },
  'High blood pressure': { measure: 'systolic', side: 'high', supportedBy: ['rate'] },
  'Low temperature': { measure: 'temperature', side: 'low', supportedBy: ['rate', 'meanPressure'] },
  Fever: { measure: 'temperature', side: 'high', supportedBy: ['rate', 'meanPressure'], margin: 0.3 },
  'High diastolic pressure': { measure: 'diastolic', side: 'high', supportedBy: [] },
  'Low glucose': { measure: 'glucose', side: 'low', supportedBy: [] },
  'High glucose': { measure: 'glucose', side: 'high', supportedBy: [], margin: 50 },
} as const satisfies Record<string, Danger>;

export type DangerName = keyof typeof DANGERS;
export const DANGER_NAMES = Object.keys(DANGERS) as DangerName[];

/** Seconds that a reading must stay at or past a limit, by how well it is corroborated. `null` is never. */
export interface Delays {
  /** Its sensor is suspect. */
  readonly doubted: number | null;
  /** Believable, with nothing to check it against. */
  readonly alone: number | null;
  /** A second sensor shows that its sensor works: the pulse matches the ECG. */
  readonly confirmed: number | null;
  /** Another sensor shows the body in distress. */
  readonly supported: number | null;
}

export interface Limit extends Delays {
  readonly danger: DangerName;
  /** `null` is off, unless a preset or a setting turns it on. */
  readonly limit: number | null;
  readonly priority: 'medium' | 'high';
  /** Where the limit comes from. The delays are Wardline's own, set by measurement. */
  readonly source: string;
}

type Seconds = number | null;

function row(
  danger: DangerName,
  limit: number | null,
  priority: Limit['priority'],
  [doubted, alone, confirmed, supported]: readonly [Seconds, Seconds, Seconds, Seconds],
  source: string,
): Limit {
  return { danger, limit, priority, doubted, alone, confirmed, supported, source };
}

/** Stored state refers to a limit by its position here: add new ones at the end, up to 31. */
// biome-ignore format: a table
export const LIMITS = {
  //                     danger                   limit  priority  doubted alone confirmed supported
  spo2Low:          row('Low oxygen',               89, 'medium', [ 660,  150,  120,   60], 'Salem et al.: under 90 must alarm'),
  spo2VeryLow:      row('Low oxygen',               87, 'high',   [null,  600,  600,  180], 'WARD: under 88 for 10 min'),
  spo2Severe:       row('Low oxygen',               85, 'high',   [null,   60,   45,   25], 'WARD: under 85 for 5 min'),
  spo2Critical:     row('Low oxygen',               79, 'high',   [ 900,   40,   20,   15], 'WARD: under 80 for 1 min'),
  rateLow:          row('Slow heart',               40, 'high',   [null,   25,   12,    8], 'NEWS2: 40 or under'),
  rateCritical:     row('Slow heart',               29, 'high',   [null,   15,    6,    6], 'WARD: under 30 for 1 min'),
  rateHigh:         row('Fast heart',              131, 'medium', [null,  600,  300,  120], 'NEWS2: 131 or over'),
  rateVeryHigh:     row('Fast heart',              141, 'high',   [null,   75,   60,   30], 'Wardline'),
  rateRacing:       row('Fast heart',              150, 'high',   [null,   22,   10,    8], 'Wardline'),
  breathingLow:     row('Slow breathing',            8, 'medium', [null,  300,  300,   60], 'NEWS2: 8 or under'),
  breathingVeryLow: row('Slow breathing',            5, 'high',   [null,   90,   90,   30], 'WARD: 5 or under for 1 min'),
  breathingStopped: row('Slow breathing',            0, 'high',   [null,   40,   40,   20], 'Wardline'),
  breathingHigh:    row('Fast breathing',           30, 'medium', [null, null, null,  300], 'Wardline; NEWS2 has 25'),
  breathingRacing:  row('Fast breathing',           40, 'medium', [null,  300,  300,  120], 'Wardline'),
  meanLow:          row('Low blood pressure',       60, 'medium', [ 900,  240,  240,  120], 'PhysioNet/CinC Challenge 2009: 60 or under'),
  meanVeryLow:      row('Low blood pressure',       54, 'high',   [null,   60,   60,   25], 'Wardline'),
  meanCritical:     row('Low blood pressure',       44, 'high',   [null,   25,   25,   12], 'Wardline'),
  systolicLow:      row('Low systolic pressure',    90, 'medium', [null,  300,  300,  120], 'NEWS2: 90 or under'),
  systolicVeryLow:  row('Low systolic pressure',    80, 'high',   [null,   60,   60,   25], 'Wardline'),
  systolicHigh:     row('High blood pressure',     220, 'high',   [null,   90,   90,   60], 'NEWS2: 220 or over'),
  temperatureLow:   row('Low temperature',          35, 'medium', [1800,  300,  300,  120], 'NEWS2: 35.0 or under'),
  hypothermia:      row('Low temperature',          34, 'high',   [null,  120,  120,   60], 'Wardline'),
  fever:            row('Fever',                  39.1, 'medium', [null,  300,  300,  120], 'NEWS2: 39.1 or over'),
  highFever:        row('Fever',                    40, 'high',   [null,  120,  120,   60], 'Wardline'),
  rateSlow:         row('Slow heart',             null, 'medium', [null,  600,  600,  300], 'Wardline'),
  systolicRaised:   row('High blood pressure',    null, 'medium', [null,  300,  300,  300], 'American Heart Association: 180 or over'),
  diastolicRaised:  row('High diastolic pressure',null, 'medium', [null,  300,  300,  300], 'American Heart Association: 120 or over'),
  glucoseLow:       row('Low glucose',              69, 'medium', [null,  900,  900,  900], 'American Diabetes Association: under 70'),
  glucoseVeryLow:   row('Low glucose',              53, 'high',   [1800,  600,  600,  600], 'American Diabetes Association: under 54'),
  glucoseHigh:      row('High glucose',            251, 'medium', [null, 7200, 7200, 7200], 'American Diabetes Association: over 250'),
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof LIMITS;
export const LIMIT_NAMES = Object.keys(LIMITS) as LimitName[];

/** Passing one of these is a worse turn, even in an alarm that is already `high`. */
export const CRITICAL_LIMITS: readonly LimitName[] = [
  'spo2Critical',
  'rateCritical',
  'breathingStopped',
  'meanCritical',
];

/** Seconds that each form of cardiac arrest must last. */
export const ARREST_DELAYS = {
  /** Two sensors lose the heartbeat together. */
  corroborated: 6,
  /** One sensor shows it, and none contradicts it. */
  alone: 18,
} as const;

/** The share of its baseline by which each measure must move to count as changed. */
export const CHANGE_SHARES: Readonly<Record<BaselineName, number>> = {
  rate: 0.2,
  spo2: 0.04,
  breathing: 0.5,
  meanPressure: 0.15,
  systolic: 0.15,
  temperature: 0.03,
};
