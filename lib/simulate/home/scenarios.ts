import type { SignalName } from '../../vitals/signals.js';
import { blend, ramp } from '../curves.js';
import type { Random } from '../random.js';
import { type Body, DAY_SECONDS, HOUR_SECONDS } from './body.js';

export interface HomeScenario {
  readonly summary: string;
  /** Its usual onset, after getting up on the first day. A slow one leaves ordinary days to compare with. */
  readonly atSeconds: number;
  /** How long it takes to play out. */
  readonly durationSeconds: number;
  /** Whether the person then stays as they are, and doesn't go back to their day. */
  readonly stays?: boolean;
  /** What this person has beyond the usual kit. */
  readonly adds?: readonly SignalName[];
  /** Draws how severe this case is. Its result changes the body, some seconds after the onset. */
  begin(random: Random): (body: Body, seconds: number) => void;
}

const TABLE = {
  walk: {
    summary: 'half an hour of brisk walking uphill, with a fast heart',
    atSeconds: 600,
    durationSeconds: 1800,
    begin(random) {
      const [steps, load] = [random.between(105, 122), random.between(0.72, 0.86)];
      return (body, seconds) => Object.assign(body, { asleep: 0, steps, load: load * ramp(seconds, -90, 150) });
    },
  },
  shower: {
    summary: 'watch and oximeter come off for 20 minutes, and the watch reads zero',
    atSeconds: 600,
    durationSeconds: 1200,
    begin: () => (body) => Object.assign(body, { asleep: 0, isWearing: false }),
  },
  'sleep-apnoea': {
    summary: 'a night of oxygen dips, each of which recovers',
    atSeconds: 16 * HOUR_SECONDS,
    durationSeconds: 7 * HOUR_SECONDS,
    begin(random) {
      const usualDepth = random.between(9, 15);
      let dip = { from: 0, to: 0, depth: 0 };
      return (body, seconds) => {
        if (seconds >= dip.to) {
          // Pauses are longer in REM sleep, which ends each cycle of 90 minutes.
          const length = random.between(0.7, 1.3) * (seconds % 5400 > 4200 ? 1.35 : 1);
          dip = { from: seconds, to: seconds + 65 * length, depth: usualDepth * length };
        }
        const phase = (seconds - dip.from) / (dip.to - dip.from);
        Object.assign(body, { asleep: 1, steps: 0, load: 0 });
        // Oxygen sinks slowly and returns within a few breaths, as the sleeper stirs and the heart speeds up.
        body.spo2 -= dip.depth * (ramp(phase, 0.15, 0.75) - ramp(phase, 0.75, 1));
        body.restingRate += 16 * (ramp(phase, 0.6, 0.8) - ramp(phase, 0.8, 1));
      };
    },
  },
  infection: {
    summary: 'a slow decline: two days of rising heart rate and fever, and falling oxygen',
    atSeconds: 1.25 * DAY_SECONDS,
    durationSeconds: 2 * DAY_SECONDS,
    stays: true,
    begin(random) {
      const [fever, spo2Fall, pressureFall] = [random.between(1.3, 1.9), random.between(3, 4.5), random.between(5, 12)];
      return (body, seconds) => {
        const share = ramp(seconds, 0, 2 * DAY_SECONDS);
        body.temp += fever * share;
        // Ten beats for each degree, and some more for the fluid lost.
        body.restingRate += (10 * fever + 7) * share;
        body.spo2 -= spo2Fall * share;
        body.meanPressure -= pressureFall * share;
        body.steps *= 1 - 0.4 * share;
      };
    },
  },
  'weight-gain': {
    summary: 'heart failure: some kilograms of fluid gather over five days',
    atSeconds: DAY_SECONDS,
    durationSeconds: 5 * DAY_SECONDS,
    stays: true,
    begin(random) {
      const gainKg = random.between(3, 4.5);
      return (body, seconds) => {
        const share = ramp(seconds, 0, 5 * DAY_SECONDS);
        body.weight += gainKg * share;
        body.restingRate += 5 * share;
        body.spo2 -= share;
      };
    },
  },
  'low-glucose': {
    summary: 'too much insulin: glucose falls for an hour, and stays low',
    atSeconds: 3 * HOUR_SECONDS,
    durationSeconds: 1.5 * HOUR_SECONDS,
    stays: true,
    adds: ['glucose'],
    begin(random) {
      const lowest = random.between(40, 48);
      return (body, seconds) => {
        body.glucose = blend(body.glucose, lowest, 0.97 * ramp(seconds, 0, HOUR_SECONDS));
        // Adrenaline answers the fall.
        body.restingRate += 15 * ramp(body.glucose, 70, 50);
      };
    },
  },
} satisfies Record<string, HomeScenario>;

export type HomeScenarioName = keyof typeof TABLE;
/** The numbers are modelled, not recorded. */
export const HOME_SCENARIOS: Readonly<Record<HomeScenarioName, HomeScenario>> = TABLE;
export const HOME_SCENARIO_NAMES = Object.keys(TABLE) as HomeScenarioName[];

export function isHomeScenario(name: string): name is HomeScenarioName {
  return Object.hasOwn(TABLE, name);
}
