import { WardlineError } from '../errors.js';

/** Stored state that can't be read. */
export class StateError extends WardlineError {}

// A first byte under these is the number itself. The others say what follows.
const NOT_A_NUMBER = 250;
const UINT16 = 251;
const TENTHS16 = 252;
const FLOAT32 = 253;
const UINT48 = 254;
const FLOAT64 = 255;
const LONGEST = 9;
const POOL_BYTES = 8192;

/** Writes each number in the shortest of a few forms that gives it back exactly. */
export class NumberWriter {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private length = 0;
  /** Results are cut from this, since a buffer of their own costs more than filling it. */
  private pool = new Uint8Array(0);

  write(value: number): void {
    if (this.length + LONGEST > this.bytes.length) this.grow();
    if (Object.is(value & 0xff, value) && value < NOT_A_NUMBER) this.bytes[this.length++] = value;
    else if (Number.isNaN(value)) this.bytes[this.length++] = NOT_A_NUMBER;
    else this.writeLong(value);
  }

  /** Gives a copy of what was written, and starts again. */
  finish(): Uint8Array {
    if (this.length > this.pool.length) this.pool = new Uint8Array(Math.max(POOL_BYTES, this.length));
    const written = this.pool.subarray(0, this.length);
    this.pool = this.pool.subarray(this.length);
    written.set(this.bytes.subarray(0, this.length));
    this.length = 0;
    return written;
  }

  private writeLong(value: number): void {
    const { view } = this;
    const isCount = Number.isInteger(value) && value > 0;
    if (isCount && value < 2 ** 16) {
      view.setUint16(this.begin(UINT16, 2), value, true);
    } else if (value > 0 && value < 6553 && Math.round(value * 10) / 10 === value) {
      view.setUint16(this.begin(TENTHS16, 2), Math.round(value * 10), true);
    } else if (Math.fround(value) === value) {
      view.setFloat32(this.begin(FLOAT32, 4), value, true);
    } else if (isCount && value < 2 ** 48) {
      const at = this.begin(UINT48, 6);
      view.setUint32(at, value >>> 0, true);
      view.setUint16(at + 4, value / 2 ** 32, true);
    } else {
      view.setFloat64(this.begin(FLOAT64, 8), value, true);
    }
  }

  /** Writes a form's first byte, and returns where its other bytes go. */
  private begin(form: number, byteCount: number): number {
    this.bytes[this.length] = form;
    this.length += 1 + byteCount;
    return this.length - byteCount;
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.bytes.length);
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

export class NumberReader {
  /** Of the format that is being read. */
  version = 0;
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  read(): number {
    const { bytes, view } = this;
    const first = bytes[this.take(1)];
    if (first < NOT_A_NUMBER) return first;
    if (first === NOT_A_NUMBER) return Number.NaN;
    if (first === UINT16) return view.getUint16(this.take(2), true);
    if (first === TENTHS16) return view.getUint16(this.take(2), true) / 10;
    if (first === FLOAT32) return view.getFloat32(this.take(4), true);
    if (first === UINT48) return view.getUint32(this.take(4), true) + view.getUint16(this.take(2), true) * 2 ** 32;
    return view.getFloat64(this.take(8), true);
  }

  private take(count: number): number {
    if (count > this.remaining) throw new StateError('The state is cut short.');
    this.at += count;
    return this.at - count;
  }
}
