export interface Sensor {
  readonly label: string;
  /** What a technician or nurse should look at when it fails. */
  readonly check: string;
}

/** Stored state refers to a sensor by its position here: add new ones at the end. */
export const SENSORS = {
  ecg: { label: 'ECG', check: 'the electrodes and leads' },
  oximeter: { label: 'oximeter', check: 'that the probe sits on a warm, still finger' },
  'arterial-line': { label: 'arterial line', check: 'the line, its taps and the transducer' },
  cuff: { label: 'cuff', check: 'the fit of the cuff and its hose' },
  thermometer: { label: 'thermometer', check: 'that the probe is in place' },
  'breathing-sensor': { label: 'breathing sensor', check: 'the belt or cannula' },
  wearable: { label: 'wearable', check: 'its skin contact and battery' },
  scale: { label: 'scale', check: 'its battery, and that it stands on a hard floor' },
  'glucose-sensor': { label: 'glucose sensor', check: 'that it is in place and within its date' },
} as const satisfies Record<string, Sensor>;

export type SensorName = keyof typeof SENSORS;
export const SENSOR_NAMES = Object.keys(SENSORS) as SensorName[];
