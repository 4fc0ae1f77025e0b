import CRC32 from 'crc-32';
import type { Layout } from './layout.js';
import { NumberReader, NumberWriter, StateError } from './numbers.js';

const CHECKSUM_BYTES = 4;
let spareWriter: NumberWriter | undefined;

/** A version, the value, and a CRC-32 of both. */
export function seal<Value>(version: number, layout: Layout<Value>, value: Value): Uint8Array {
  // Taken while in use, so that a layout that throws leaves nothing half-written for the next value.
  const writer = spareWriter ?? new NumberWriter();
  spareWriter = undefined;
  writer.write(version);
  layout.write(writer, value);
  for (let i = 0; i < CHECKSUM_BYTES; i++) writer.write(0);
  const bytes = writer.finish();
  spareWriter = writer;
  const end = bytes.length - CHECKSUM_BYTES;
  bytes.set(checksumOf(bytes.subarray(0, end)), end);
  return bytes;
}

/** Reads what `seal` wrote, with the layout of the version that it names. */
export function unseal<Value>(
  bytes: Uint8Array,
  layouts: Readonly<Record<number, Pick<Layout<Value>, 'read'>>>,
): Value {
  const end = bytes.length - CHECKSUM_BYTES;
  if (end < 1 || checksumOf(bytes.subarray(0, end)).some((byte, i) => byte !== bytes[end + i]))
    throw new StateError('The state is damaged.');
  const reader = new NumberReader(bytes.subarray(0, end));
  const version = reader.read();
  if (!Object.hasOwn(layouts, version))
    throw new StateError(`The state has version ${version}, which this release doesn't know.`);
  reader.version = version;
  const value = layouts[version].read(reader);
  if (reader.remaining > 0) throw new StateError('The state is too long.');
  return value;
}

/** The lowest byte first. */
function checksumOf(bytes: Uint8Array): number[] {
  const crc = CRC32.buf(bytes);
  return [crc & 0xff, (crc >>> 8) & 0xff, (crc >>> 16) & 0xff, crc >>> 24];
}
