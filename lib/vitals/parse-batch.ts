import { WardlineError } from '../errors.js';
import {
  BATCH_VERSION,
  type Batch,
  MAX_BATCH_BYTES,
  MAX_BATCH_SAMPLES,
  MAX_TIME,
  sampleCount,
  timeOfSample,
} from './batch.js';
import { isSignalName, SIGNAL_NAMES } from './signals.js';

/** Its message never quotes a value from the batch, so it holds no health data. */
export class BatchError extends WardlineError {}

const FIELDS = new Set(['version', 'sequence', 'start', 'stepMs', 'offsetsMs', 'signals']);
/** It keeps a byte-order mark, which JSON doesn't allow. */
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function parseBatch(payload: Uint8Array | string): Batch {
  const { batch, unknownSignal } = knownSignalsOf(parseObject(payload));
  if (unknownSignal) throw new BatchError(refusalOfSignal(unknownSignal));
  return batch;
}

export function refusalOfSignal(quotedName: string): string {
  return `Unknown signal ${quotedName}. Use ${SIGNAL_NAMES.join(', ')}.`;
}

/**
 * The batch without any signal that this release doesn't know, and the first such name, in quotes. It is checked by
 * hand, not by a schema library: this runs on every message, and a test holds it to the JSON Schema.
 */
export function knownSignalsOf(fields: Record<string, unknown>): { batch: Batch; unknownSignal?: string } {
  if (fields.version !== BATCH_VERSION)
    throw new BatchError(`Unknown batch version: "version" must be ${BATCH_VERSION}.`);
  for (const key of Object.keys(fields)) {
    if (!FIELDS.has(key)) throw new BatchError(`Unknown field ${quoted(key)}.`);
  }
  checkWhole(fields.sequence, 'sequence', 0, Number.MAX_SAFE_INTEGER);
  checkWhole(fields.start, 'start', 0, MAX_TIME);
  if ((fields.stepMs === undefined) === (fields.offsetsMs === undefined)) {
    throw new BatchError('A batch needs either "stepMs" or "offsetsMs".');
  }
  if (fields.offsetsMs === undefined) checkWhole(fields.stepMs, 'stepMs', 1, MAX_TIME);
  const unknownSignal = keepKnownSignals(
    fields.signals,
    fields.offsetsMs === undefined ? undefined : checkOffsets(fields.offsetsMs),
  );

  const batch = fields as unknown as Batch;
  const count = sampleCount(batch);
  if (count > MAX_BATCH_SAMPLES) throw new BatchError(`The batch has over ${MAX_BATCH_SAMPLES} samples.`);
  if (timeOfSample(batch, count - 1) > MAX_TIME) throw new BatchError('The batch ends after the year 9999.');
  return { batch, unknownSignal };
}

export function parseObject(payload: Uint8Array | string): Record<string, unknown> {
  if (payload.length > MAX_BATCH_BYTES) throw new BatchError(`The batch is over ${MAX_BATCH_BYTES} bytes.`);
  let value: unknown;
  try {
    value = JSON.parse(typeof payload === 'string' ? payload : UTF8.decode(payload));
  } catch {
    // JSON.parse's own message quotes the text.
    throw new BatchError('The batch is not JSON.');
  }
  if (!isObject(value)) throw new BatchError('The batch is not a JSON object.');
  return value;
}

function checkWhole(value: unknown, name: string, low: number, high: number): asserts value is number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < low || value > high) {
    throw new BatchError(`"${name}" must be a whole number from ${low} to ${high}.`);
  }
}

function checkOffsets(offsets: unknown): number {
  if (!Array.isArray(offsets)) throw new BatchError('"offsetsMs" must be an array.');
  let previous = -1;
  for (const offset of offsets as unknown[]) {
    checkWhole(offset, 'offsetsMs[]', 0, MAX_TIME);
    if (offset <= previous) throw new BatchError('"offsetsMs" must rise.');
    previous = offset;
  }
  return offsets.length;
}

function keepKnownSignals(signals: unknown, offsetCount: number | undefined): string | undefined {
  if (!isObject(signals)) throw new BatchError('"signals" must be an object.');
  let count = offsetCount;
  let unknown: string | undefined;
  for (const name of Object.keys(signals)) {
    const column = signals[name];
    if (!isSignalName(name)) {
      unknown ??= quoted(name);
      delete signals[name];
      continue;
    }
    if (!Array.isArray(column)) throw new BatchError(`"signals.${name}" must be an array.`);
    count ??= column.length;
    if (column.length !== count) throw new BatchError(`Uneven arrays: "signals.${name}" differs in length.`);
    for (let i = 0; i < count; i++) {
      if (column[i] !== null && !Number.isFinite(column[i])) {
        throw new BatchError(`"signals.${name}[${i}]" must be a number or null.`);
      }
    }
  }
  if (unknown && Object.keys(signals).length === 0) throw new BatchError(refusalOfSignal(unknown));
  return unknown;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function quoted(key: string): string {
  return JSON.stringify(key.slice(0, 32));
}
