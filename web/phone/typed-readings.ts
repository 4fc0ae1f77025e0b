import type { SensorReadings } from '../../lib/gateway/portable.js';
import { celsiusOf, KG_PER_POUND, MG_DL_PER_MMOL_L } from '../../lib/vitals/conversions.js';
import { SIGNALS, type SignalName } from '../../lib/vitals/signals.js';

interface Field {
  readonly signal: SignalName;
  readonly label: string;
  /** Outside this, in the signal's own unit, it is more likely a slip of the finger, and the patient is asked. */
  readonly usual: readonly [low: number, high: number];
  readonly isOptional?: true;
}

export interface TypedKind {
  readonly title: string;
  readonly fields: readonly Field[];
  /** From each unit that a device may show to the signal's own. */
  readonly units?: Readonly<Record<string, (value: number) => number>>;
}

const PULSE: Field = { signal: 'pulse', label: 'Pulse, if shown', usual: [40, 140], isOptional: true };
const WEIGHT_LEAP_KG = 3;

export const TYPED_KINDS: Readonly<Record<string, TypedKind>> = {
  pressure: {
    title: 'Blood pressure',
    fields: [
      { signal: 'nibpSys', label: 'Top number', usual: [85, 200] },
      { signal: 'nibpDia', label: 'Bottom number', usual: [45, 120] },
      PULSE,
    ],
  },
  oxygen: { title: 'Oxygen', fields: [{ signal: 'spo2', label: 'Oxygen %', usual: [88, 100] }, PULSE] },
  temperature: {
    title: 'Temperature',
    fields: [{ signal: 'temp', label: 'Temperature', usual: [35, 39.5] }],
    units: { '°C': (value) => value, '°F': celsiusOf },
  },
  weight: {
    title: 'Weight',
    fields: [{ signal: 'weight', label: 'Weight', usual: [30, 200] }],
    units: { kg: (value) => value, lb: (value) => value * KG_PER_POUND },
  },
  sugar: {
    title: 'Blood sugar',
    fields: [{ signal: 'glucose', label: 'Blood sugar', usual: [55, 400] }],
    units: { 'mmol/L': (value) => value * MG_DL_PER_MMOL_L, 'mg/dL': (value) => value },
  },
};

export type Typed =
  | { readonly problem: string }
  /** `words` gives it back as it was typed. */
  | { readonly readings: SensorReadings; readonly words: string; readonly isUnusual: boolean };

export function readTyped(kind: TypedKind, texts: Readonly<Record<string, string>>, lastWeight?: number): Typed {
  const convert = kind.units ? kind.units[texts.unit] : (value: number) => value;
  if (!convert) return { problem: `Please choose ${Object.keys(kind.units ?? {}).join(' or ')}.` };
  const readings: Partial<Record<SignalName, number>> = {};
  const typed: Partial<Record<SignalName, number>> = {};
  for (const { signal, label, isOptional } of kind.fields) {
    const text = (texts[signal] ?? '').trim().replace(',', '.');
    if (!text && isOptional) continue;
    if (!/^\d+\.?\d*$/.test(text)) return { problem: `Please type a number for “${label}”.` };
    const value = Math.round(convert(Number(text)) * 100) / 100;
    const [low, high] = SIGNALS[signal].range;
    if (value < low || value > high) return { problem: `“${label}” cannot be ${text}. Please check it.` };
    readings[signal] = value;
    typed[signal] = Number(text);
  }
  if ((readings.nibpDia ?? Number.NaN) >= (readings.nibpSys ?? Number.NaN))
    return { problem: 'The top number must be the bigger one. Please check them.' };
  const hasLeapt = Math.abs((readings.weight ?? Number.NaN) - (lastWeight ?? Number.NaN)) > WEIGHT_LEAP_KG;
  return { readings, words: inWords(typed, texts.unit), isUnusual: hasLeapt || isUnusual(readings) };
}

export function isUnusual(readings: SensorReadings): boolean {
  return Object.values(TYPED_KINDS)
    .flatMap(({ fields }) => fields)
    .some(({ signal, usual: [low, high] }) => (readings[signal] ?? low) < low || (readings[signal] ?? high) > high);
}

/** Such as "Blood pressure 128 over 82, pulse 70". */
export function inWords(
  { nibpSys, nibpDia, spo2, pulse, hr, temp, weight, glucose }: SensorReadings,
  unit?: string,
): string {
  const tenths = (value: number): number => Math.round(value * 10) / 10;
  const rate = hr ?? pulse;
  const text = [
    nibpSys && nibpDia && `blood pressure ${Math.round(nibpSys)} over ${Math.round(nibpDia)}`,
    spo2 && `oxygen ${Math.floor(spo2)}%`,
    rate && `pulse\u00a0${Math.round(rate)}`,
    temp && `temperature ${tenths(temp)} ${unit ?? '°C'}`,
    weight && `weight ${tenths(weight)} ${unit ?? 'kg'}`,
    glucose && `blood sugar ${tenths(glucose)} ${unit ?? 'mg/dL'}`,
  ]
    .filter(Boolean)
    .join(', ');
  return text.charAt(0).toUpperCase() + text.slice(1);
}
