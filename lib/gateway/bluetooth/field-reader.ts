import { MeasurementError } from '../errors.js';
import type { Measurement } from './measurement.js';

/** Clocks that were never set start at the turn of the century, or before. */
const FIRST_BELIEVED_YEAR = 2002;
const LAST_YEAR = 9999;

/** Reads a characteristic's little-endian fields in turn. */
export class FieldReader {
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly subject: string,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  unsigned(length: number): number {
    if (length > this.remaining)
      throw new MeasurementError(
        `The ${this.subject} is cut short: it has ${this.bytes.length} bytes, and needs more.`,
      );
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** IEEE 11073's 16-bit SFLOAT. */
  shortFloat(): number {
    return medicalFloat(this.unsigned(2), 12, 4);
  }

  /** IEEE 11073's 32-bit FLOAT. */
  float(): number {
    return medicalFloat(this.unsigned(4), 24, 8);
  }

  /** A date and time with no zone. */
  dating(): Pick<Measurement, 'time' | 'isClockUnset'> {
    const [year, month, day, hour, minute, second] = [2, 1, 1, 1, 1, 1].map((length) => this.unsigned(length));
    const date = new Date(year, month - 1, day, hour, minute, second);
    const isReal = date.getMonth() === month - 1 && date.getDate() === day && hour < 24 && minute < 60 && second < 60;
    return isReal && year >= FIRST_BELIEVED_YEAR && year <= LAST_YEAR
      ? { time: date.getTime() }
      : { isClockUnset: true };
  }
}

/** A signed power of ten over a signed mantissa. The five mantissas around the largest are NaN, infinities and the like. */
function medicalFloat(raw: number, mantissaBits: number, exponentBits: number): number {
  const mantissa = signed(raw % 2 ** mantissaBits, mantissaBits);
  const exponent = signed(Math.floor(raw / 2 ** mantissaBits), exponentBits);
  if (exponent === 0 && Math.abs(mantissa) >= 2 ** (mantissaBits - 1) - 2) return Number.NaN;
  return exponent < 0 ? mantissa / 10 ** -exponent : mantissa * 10 ** exponent;
}

function signed(value: number, bits: number): number {
  return value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
}
