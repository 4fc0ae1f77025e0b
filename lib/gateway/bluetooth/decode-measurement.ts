import { MeasurementError } from '../errors.js';
import {
  batteryLevel,
  bloodPressure,
  heartRate,
  oximeterSpot,
  oximeterStream,
  temperature,
  weight,
} from './characteristics.js';
import { FieldReader } from './field-reader.js';
import type { Measurement } from './measurement.js';

const DECODERS = new Map<number, readonly [subject: string, decode: (fields: FieldReader) => Measurement]>([
  [0x2a37, ['heart rate measurement', heartRate]],
  [0x2a5f, ['oximeter measurement', oximeterStream]],
  [0x2a5e, ['oximeter spot check', oximeterSpot]],
  [0x2a35, ['blood pressure measurement', bloodPressure]],
  [0x2a1c, ['temperature measurement', temperature]],
  [0x2a9d, ['weight measurement', weight]],
  [0x2a19, ['battery level', batteryLevel]],
]);

/** Reads a value of a standard characteristic, named by its 16-bit id. It throws only a `MeasurementError`. */
export function decodeMeasurement(characteristic: number, bytes: Uint8Array | DataView): Measurement {
  const decoder = DECODERS.get(characteristic);
  if (!decoder) {
    const known = [...DECODERS.keys()].map((id) => `0x${id.toString(16)}`).join(', ');
    throw new MeasurementError(`The characteristic must be one of the numbers ${known}.`);
  }
  if (!ArrayBuffer.isView(bytes)) throw new MeasurementError('The bytes must be a Uint8Array or a DataView.');
  const [subject, decode] = decoder;
  return decode(new FieldReader(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength), subject));
}
