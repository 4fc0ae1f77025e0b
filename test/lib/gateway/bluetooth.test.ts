import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeMeasurement, MeasurementError } from '../../../lib/gateway/index.js';
import { checkedSample } from '../../../lib/gateway/readings.js';
import { SIGNALS } from '../../../lib/vitals/signals.js';
import { itWithRecordings, recording } from '../../support/recordings.js';

const decode = (id: number, hex: string) => decodeMeasurement(id, Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const NO_OXYGEN = { spo2: null, pulse: null };
/** 3 February 2026, 04:05:06. */
const WHEN = 'ea07 02 03 04 05 06';
const time = new Date(2026, 1, 3, 4, 5, 6).getTime();

itWithRecordings("decodes real devices' payloads to what their sources say, or to no reading", () => {
  const names = {
    bpm: 'hr',
    spo2: 'spo2',
    pulse: 'pulse',
    systolic: 'nibpSys',
    diastolic: 'nibpDia',
    mean: 'nibpMean',
    temperature: 'temp',
    kg: 'weight',
  };
  const { payloads } = JSON.parse(readFileSync(recording('data/gatt-payloads.json'), 'utf8'));
  expect(payloads.length).toBeGreaterThan(9);
  for (const { characteristic, hex, decoded, sourceSays } of payloads) {
    const truth = { ...decoded, ...sourceSays };
    const readings = Object.keys(names)
      .filter((name) => name in truth)
      // Where the bytes, read by the book, differ from the truth or say zero, the device breaks the specification.
      .map((name) => [names[name], (truth[name] === decoded[name] && truth[name]) || null]);
    const measurement = decode(Number.parseInt(characteristic, 16), hex);
    expect(measurement.readings, hex).toEqual(Object.fromEntries(readings));
    expect(measurement.time, hex).toBe(truth.time && !truth.clockNotSet ? Date.parse(truth.time) : undefined);
  }
});

it.each([
  ['a rate', 0x2a37, '00 48', { readings: { hr: 72 } }],
  ['a 16-bit rate, with energy and beats', 0x2a37, '1f 0401 1000 0002', { readings: { hr: 260 } }],
  ['a strap that has lost contact', 0x2a37, '04 48', { readings: { hr: null } }],
  ["a zero from a strap that can't tell its contact", 0x2a37, '00 00', { readings: { hr: null } }],
  ['a zero from a strap that is on the skin', 0x2a37, '06 00', { readings: { hr: 0 } }],
  ['oxygen in tenths', 0x2a5f, '00 cdf3 4800', { readings: { spo2: 97.3, pulse: 72 } }],
  ['a status behind the fast and slow pairs', 0x2a5f, '07 6100 4800 6100 4800 6100 4800 0080', { readings: NO_OXYGEN }],
  ['the special values', 0x2a5f, '00 ff07 0008', { readings: NO_OXYGEN }],
  ["an oximeter's zeros", 0x2a5f, '00 0000 0000', { readings: NO_OXYGEN }],
  ["an oximeter's own codes", 0x2a5f, '00 7f00 ff01', { readings: NO_OXYGEN }],
  ['low perfusion', 0x2a5f, '08 5000 4800 200000', { readings: { spo2: 80, pulse: 72 } }],
  [
    'a stored spot check',
    0x2a5e,
    `03 6100 4800 ${WHEN} 0002`,
    { readings: { spo2: 97, pulse: 72 }, time, isStored: true },
  ],
  [
    'a clock that is flagged as unset',
    0x2a5e,
    `11 6100 4800 ${WHEN}`,
    { readings: { spo2: 97, pulse: 72 }, isClockUnset: true },
  ],
  ['kilopascals', 0x2a35, '01 a0f0 64f0 78f0', { readings: { nibpSys: 120.01, nibpDia: 75.006, nibpMean: 90.007 } }],
  [
    'a loose cuff',
    0x2a35,
    `1e 7800 5000 0000 ${WHEN} 4600 02 0200`,
    { readings: { nibpSys: 120, nibpDia: 80, nibpMean: null, pulse: 70 }, time, user: 2, isDoubtful: true },
  ],
  [
    'pressures upside down',
    0x2a35,
    '00 5000 7800 6000',
    { readings: { nibpSys: null, nibpDia: null, nibpMean: null } },
  ],
  ['Fahrenheit', 0x2a1c, '01 da0300ff', { readings: { temp: 37 } }],
  ['a temperature that is not a number', 0x2a1c, '00 ffff7f00', { readings: { temp: null } }],
  ['pounds', 0x2a9d, '01 5046', { readings: { weight: 81.647 } }],
  ['a weighing that failed', 0x2a9d, '00 ffff', { readings: { weight: null } }],
  ['a battery', 0x2a19, '0c', { readings: {}, batteryPercent: 12 }],
])('reads %s', (_, id, hex, expected) => {
  expect(decode(id, hex)).toEqual(expected);
});

it.each([10, 11, 13, 14, 15])("gives no reading for an oximeter's status bit %i", (bit) => {
  const bytes = Buffer.from('04610048000000', 'hex');
  bytes.writeUInt16LE(1 << bit, 5);
  expect(decodeMeasurement(0x2a5f, bytes).readings).toEqual(NO_OXYGEN);
});

it.each([7, 11, 13, 15])("gives no reading for an oximeter's sensor bit %i", (bit) => {
  const bytes = Buffer.from('0461004800000000', 'hex');
  bytes.writeUInt16LE(1 << bit, 5);
  expect(decodeMeasurement(0x2a5e, bytes).readings).toEqual(NO_OXYGEN);
});

it.each([
  '0000 00 00 00 00 00',
  'd007 01 01 00 05 00',
  'ea07 00 03 04 05 06',
  'ea07 02 1e 04 05 06',
  'ea07 02 03 04 3c 06',
])("doesn't believe the time %s", (when) =>
  expect(decode(0x2a9d, `02 803e ${when}`)).toEqual({ readings: { weight: 80 }, isClockUnset: true }),
);

it.each([
  [0x2a37, '', 'heart rate measurement is cut short'],
  [0x2a37, '01 48', 'cut short'],
  [0x2a5f, '04 6100 4800 00', 'cut short'],
  [0x2a35, '02 7800 5000 6000 ea07', 'blood pressure measurement is cut short'],
  [0x2a19, 'ff', 'over 100%'],
  [0x2a38, '00', 'must be one of the numbers 0x2a37'],
])('names what is wrong with %i %s', (id, hex, words) => {
  expect(() => decode(id, hex)).toThrow(
    expect.objectContaining({ name: 'MeasurementError', message: expect.stringContaining(words) }),
  );
});

it('gives possible readings or a named error for any bytes', () => {
  const ids = fc.constantFrom(0x2a37, 0x2a5f, 0x2a5e, 0x2a35, 0x2a1c, 0x2a9d, 0x2a19);
  const outcomes = { readings: 0, errors: 0 };
  fc.assert(
    fc.property(ids, fc.uint8Array({ maxLength: 24, size: 'max' }), (id, bytes) => {
      let readings = {};
      try {
        ({ readings } = decodeMeasurement(id, new DataView(Uint8Array.of(9, ...bytes).buffer, 1)));
      } catch (error) {
        outcomes.errors++;
        return error instanceof MeasurementError;
      }
      checkedSample(readings, 0);
      const given = Object.entries(readings).filter(
        ([name, value]) => value !== null && !(name === 'hr' && value === 0),
      );
      outcomes.readings += given.length;
      return given.every(([name, value]) => value >= SIGNALS[name].range[0] && value <= SIGNALS[name].range[1]);
    }),
    { numRuns: 20_000 },
  );
  expect(Math.min(outcomes.readings, outcomes.errors)).toBeGreaterThan(1000);
});
