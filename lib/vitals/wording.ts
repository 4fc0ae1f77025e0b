import { decimalsOf, SIGNALS, type SignalName } from './signals.js';

/** "heart rate 142/min (usually 78)". Either number may be NaN. */
export function describeReading(name: SignalName, value: number, usual: number = Number.NaN): string {
  const { label, unit } = SIGNALS[name];
  // An SpO2 of 89.6 is under 90, and must read so.
  const shown = (number: number): string =>
    (name === 'spo2' && number === value ? Math.floor(number) : number).toFixed(decimalsOf(name));
  const reading = Number.isNaN(value) ? 'lost' : `${shown(value)}${unit === '/min' || unit === '%' ? '' : ' '}${unit}`;
  return `${label} ${reading}${Number.isNaN(usual) ? '' : ` (usually ${shown(usual)})`}`;
}

/** "a, b and c" */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}`;
}

export function describeDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 100) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
