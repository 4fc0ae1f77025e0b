import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeState, encodeState } from '../../../lib/alarms/state-layout.js';
import { initialState, step } from '../../../lib/alarms/step.js';
import { StateError } from '../../../lib/binary/numbers.js';
import { DETECTOR_NAMES, parseSettings } from '../../../lib/detect/settings.js';
import { decodeIngestState } from '../../../lib/ingest/ingest-state.js';
import { simulatePatient } from '../../../lib/simulate/patient.js';
import { batchOf } from '../../../lib/vitals/batch.js';
import { BatchError, parseBatch } from '../../../lib/vitals/parse-batch.js';
import { processorInMemory, streamRecord } from '../../support/in-memory.js';
import { START } from '../../support/samples.js';

const samples = [
  ...simulatePatient({
    seed: 1,
    kit: 'icu',
    start: START,
    seconds: 90,
    events: [{ scenario: 'asystole', atSeconds: 40 }],
  }),
];

/** The bytes with a few stretches replaced. */
function mutations(bytes: Uint8Array, insert = fc.uint8Array({ maxLength: 3 })) {
  return fc
    .array(fc.tuple(fc.nat(bytes.length), fc.nat(3), insert), { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (all, [at, count, added]) => Buffer.concat([all.subarray(0, at), added, all.subarray(at + count)]),
        Buffer.from(bytes),
      ),
    );
}

/** With a right checksum, so that the damage reaches the layout. */
function resealed(bytes: Buffer) {
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}

function expectOnly(
  named: new (message: string) => Error,
  inputs: fc.Arbitrary<Buffer>,
  decode: (bytes: Buffer) => unknown,
) {
  const outcomes = fc.sample(inputs, 2000).map((bytes) => {
    try {
      decode(bytes);
      return 'result';
    } catch (error) {
      return error instanceof named ? 'named error' : String(error);
    }
  });
  expect(new Set(outcomes)).toEqual(new Set(['result', 'named error']));
}

const fragments = fc
  .constantFrom('null', '"', '[', '{}', ',', '-', '1e999', '9', '.', '"__proto__":0,', '\u0000')
  .map((text) => Buffer.from(text));
const batches = mutations(Buffer.from(JSON.stringify(batchOf(samples.slice(0, 4), 0))), fragments);

it('reads a mutated batch, or names the error', () => expectOnly(BatchError, batches, parseBatch));

it('takes any mutated batch through the whole handler without a retry', async () => {
  const records = fc
    .sample(batches, 1500)
    .map((bytes) => streamRecord(bytes.toString('latin1'), 0, { receivedAt: START }));
  const pipeline = processorInMemory();
  expect(await pipeline.process(records)).toBeUndefined();
  expect(pipeline.counts.Batches).toBeGreaterThan(0);
});

it.each(DETECTOR_NAMES)('reads mutated %s state, or names the error', (detector) => {
  const settings = parseSettings({ detector });
  const state = initialState('p', settings);
  for (const sample of samples) step(settings, state, sample);
  expectOnly(StateError, mutations(encodeState(state)).map(resealed), (bytes) => decodeState('p', bytes));
});

it('reads a mutated ingest state, or names the error', async () => {
  const pipeline = processorInMemory();
  await pipeline.process([streamRecord(samples, 0)]);
  expectOnly(
    StateError,
    mutations(pipeline.parts.patients.items.get('p').value.ingestState).map(resealed),
    decodeIngestState,
  );
});
