import type { SensorReadings } from '../readings.js';

/** One value of a Bluetooth characteristic. */
export interface Measurement {
  /** In Wardline's units. Null where the device has no reading, marks it as invalid, or gives what no body could. */
  readonly readings: SensorReadings;
  /** By the device's clock, read in this machine's zone, in milliseconds since 1970. Absent if that clock is unset. */
  readonly time?: number;
  /** It came with a time that can't be believed, so it may be from the device's memory. */
  readonly isClockUnset?: true;
  /** The device says that it comes from its memory. Without a `time` it can't be dated, and mustn't pass for new. */
  readonly isStored?: true;
  /** Whose it is, on a device that several people share. */
  readonly user?: number;
  /** The cuff was loose or the arm moved, so the reading is worth repeating. */
  readonly isDoubtful?: true;
  readonly batteryPercent?: number;
}
