import * as v from 'valibot';
import { MAX_TIME } from './batch.js';
import { SENSOR_NAMES } from './sensors.js';
import { SIGNAL_NAMES } from './signals.js';

export const MEMO_VERSION = 1;
/** Long enough for a shower or a charge. A longer pause is the care team's to give. */
export const LONGEST_OWN_PAUSE_MINUTES = 120;
export const BATTERY_OWNERS = ['phone', ...SENSOR_NAMES] as const;
export type BatteryOwner = (typeof BATTERY_OWNERS)[number];
/** A battery is low from the first percentage down, and until it is back at the second. */
export const LOW_BATTERY_PERCENT = 15;
export const CHARGED_PERCENT = 30;

function whole(low: number, high: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${low} to ${high}`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(low, message), v.maxValue(high, message));
}

const ReadingsSchema = v.pipe(
  v.record(
    v.picklist(SIGNAL_NAMES, 'is not a signal'),
    v.nullable(v.pipe(v.number('must be a number or null'), v.finite('must be a number or null'))),
    'must be an object',
  ),
  v.check((readings) => Object.values(readings).some((value) => value !== null), 'must hold a reading'),
);

const common = { version: v.literal(MEMO_VERSION, `must be ${MEMO_VERSION}`), time: whole(0, MAX_TIME) };
const FIELD = 'is missing or unknown';

/** Every message is spelt out, since the library's own would quote the value. */
export const MemoSchema = v.variant(
  'memo',
  [
    v.strictObject({ ...common, memo: v.picklist(['help', 'fine', 'no-answer', 'resume']) }, FIELD),
    v.strictObject({ ...common, memo: v.literal('pause'), minutes: whole(1, LONGEST_OWN_PAUSE_MINUTES) }, FIELD),
    v.strictObject(
      {
        ...common,
        memo: v.literal('battery'),
        of: v.picklist(BATTERY_OWNERS, `must be one of ${BATTERY_OWNERS.join(', ')}`),
        percent: whole(0, 100),
      },
      FIELD,
    ),
    v.strictObject({ ...common, memo: v.literal('stored'), readings: ReadingsSchema }, FIELD),
  ],
  'must be one of help, fine, no-answer, pause, resume, battery, stored',
);

/** What a gateway sends beside its batches: the patient's own word, a battery's level, or a reading from a device's memory. */
export type Memo = v.InferOutput<typeof MemoSchema>;
