import { decimalsOf, type SignalName } from '../../lib/vitals/signals.js';

/** A reading as an alarm's reason gives it: an SpO2 of 89.6 is under 90, and must read so. */
export function shownValue(name: SignalName, value: number): string {
  return (name === 'spo2' ? Math.floor(value) : value).toFixed(decimalsOf(name));
}
