import type { Readings } from '../../vitals/sample.js';
import type { SignalName } from '../../vitals/signals.js';
import { pressures } from '../calm-body.js';
import { lag } from '../curves.js';
import type { Random } from '../random.js';
import { type Body, DAY_SECONDS } from './body.js';

/** A watch, an oximeter, a cuff, a thermometer and a scale. */
export const HOME_KIT: readonly SignalName[] = [
  'hr',
  'activity',
  'pulse',
  'spo2',
  'nibpSys',
  'nibpDia',
  'temp',
  'weight',
];

const GLUCOSE_SECONDS = 300;

/** What the devices read, unrounded. Those that aren't worn are used on getting up, and all but the scale 12 hours later. */
export function homeDevices(
  random: Random,
  stepSeconds: number,
): (seconds: number, body: Body, rate: number) => Readings {
  const [watchAverage, oximeterAverage] = [lag(5), lag(8)];
  return (seconds, body, rate) => {
    const isDue = (everySeconds: number): boolean => seconds % everySeconds < stepSeconds;
    const worn = {
      hr: watchAverage(rate, stepSeconds),
      activity: body.steps * (1 + 0.03 * random.normal()),
      pulse: oximeterAverage(rate, stepSeconds) + 0.5 * random.normal(),
      spo2: body.spo2,
    };
    // Off the wrist, a watch goes on sending, and counts no beats.
    const readings: Readings = body.isWearing ? worn : { hr: 0, activity: 0 };
    if (isDue(DAY_SECONDS / 2)) {
      [readings.nibpSys, readings.nibpDia] = pressures(body.meanPressure, body.pulsePressure);
      readings.temp = body.temp;
    }
    if (isDue(DAY_SECONDS)) readings.weight = body.weight;
    if (isDue(GLUCOSE_SECONDS)) readings.glucose = body.glucose;
    return readings;
  };
}
