import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { batchOf, samplesOf } from '../../../lib/vitals/batch.js';
import { BATCH_SCHEMA } from '../../../lib/vitals/batch-schema.js';
import { BatchError, parseBatch } from '../../../lib/vitals/parse-batch.js';
import { sampleOf } from '../../../lib/vitals/sample.js';

const good = { version: 1, sequence: 4, start: 1000, stepMs: 500, signals: { hr: [70, null], spo2: [97, 96.5] } };
const parse = (value: unknown) => parseBatch(Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)));
const fitsSchema = new Ajv({ strict: false }).compile(BATCH_SCHEMA);

describe('a batch', () => {
  it('unpacks to samples, with null as no reading', () => {
    expect(samplesOf(parse(good))).toEqual([sampleOf(1000, { hr: 70, spo2: 97 }), sampleOf(1500, { spo2: 96.5 })]);
  });

  it('carries any samples unchanged, in a form that the schema accepts', () => {
    const value = fc.integer({ min: 0, max: 3000 }).map((tenths) => tenths / 10);
    const rows = fc.array(
      fc.tuple(
        fc.constantFrom(1000, 1000, 7),
        fc.record({ hr: value, temp: value, activity: value, weight: value, glucose: value }, { requiredKeys: [] }),
      ),
      { minLength: 1 },
    );
    fc.assert(
      fc.property(rows, (steps) => {
        let time = 0;
        const samples = steps.map(([ms, readings]) => {
          time += ms;
          return sampleOf(time, readings);
        });
        expect(fitsSchema(batchOf(samples, 0))).toBe(true);
        expect(samplesOf(parse(batchOf(samples, 0)))).toEqual(samples);
      }),
    );
  });

  it.each([
    ['{"version":1,', /not JSON/],
    ['[]', /not a JSON object/],
    [{ ...good, version: 2 }, /Unknown batch version/],
    [{ ...good, patientId: 'other' }, /Unknown field "patientId"/],
    ['{"version":1,"__proto__":{}}', /Unknown field "__proto__"/],
    [{ ...good, sequence: -1 }, /"sequence"/],
    [{ ...good, start: '2026-01-01' }, /"start"/],
    [{ ...good, stepMs: 0 }, /"stepMs"/],
    [{ ...good, offsetsMs: [0, 1] }, /either/],
    [{ ...good, stepMs: undefined, offsetsMs: [5, 5] }, /must rise/],
    [{ ...good, signals: { SpO2: [97] } }, /Unknown signal "SpO2"/],
    [{ ...good, signals: { hr: [70], spo2: [] } }, /Uneven arrays/],
    [{ ...good, signals: { hr: ['70'] } }, /"signals.hr\[0\]" must be a number/],
    [JSON.stringify(good).replace('70', '1e999'), /must be a number/],
    [{ ...good, signals: { hr: Array(2001).fill(70) } }, /over 2000 samples/],
    [JSON.stringify(good).padEnd(131_073), /over 131072 bytes/],
  ])('names what is wrong with bad input %#', (input, message) => {
    expect(() => parse(input)).toThrow(BatchError);
    expect(() => parse(input)).toThrow(message);
  });

  it('is refused whenever the schema refuses it', () => {
    const key = fc.constantFrom('version', 'sequence', 'start', 'stepMs', 'offsetsMs', 'signals', 'extra');
    fc.assert(
      fc.property(key, fc.jsonValue({ maxDepth: 2 }), (name, value) => {
        const batch = JSON.parse(JSON.stringify({ ...good, [name]: value }));
        fc.pre(!fitsSchema(batch));
        expect(() => parse(batch)).toThrow(BatchError);
      }),
      { numRuns: 500 },
    );
  });

  it('has its schema published', () => {
    expect(JSON.parse(readFileSync('schema/batch.v1.json', 'utf8'))).toEqual(BATCH_SCHEMA);
  });
});
