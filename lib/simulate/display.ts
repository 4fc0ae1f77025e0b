import { AT } from '../vitals/signals.js';

/** A value as a monitor shows it: whole numbers, but tenths of a degree or a kilogram, and no SpO2 over 100. */
export function displayed(at: number, value: number): number {
  if (at === AT.temp || at === AT.weight) return Math.round(value * 10) / 10;
  return Math.max(0, Math.round(at === AT.spo2 ? Math.min(100, value) : value));
}
