import { blend, lag, ramp, wander } from '../curves.js';
import type { Random } from '../random.js';

export const HOUR_SECONDS = 3600;
export const DAY_SECONDS: number = 24 * HOUR_SECONDS;

/** A person at one moment, before any device measures them. A scenario may change any of it. */
export interface Body {
  /** From 0, awake, to 1. */
  asleep: number;
  /** In a minute. */
  steps: number;
  /** The share of the way from the resting heart rate to the highest that their effort asks for. */
  load: number;
  /** When awake. */
  restingRate: number;
  spo2: number;
  meanPressure: number;
  pulsePressure: number;
  temp: number;
  weight: number;
  glucose: number;
  /** Whether the watch and the oximeter are on. */
  isWearing: boolean;
}

/** Hours after getting up. */
const MEALS = [0.5, 5.5, 11.5];

/** An older adult's ordinary days. Each call moves on to `seconds` after they got up on the first. */
export function dailyBody(random: Random, stepSeconds: number): (seconds: number) => Body {
  const usual = {
    restingRate: random.between(60, 80),
    spo2: random.between(95.5, 98),
    meanPressure: random.between(86, 102),
    pulsePressure: random.between(44, 60),
    temp: random.between(36.4, 36.8),
    weight: random.between(58, 98),
    glucose: random.between(95, 125),
  };
  const restlessness = wander(random, 1, 120);
  const arousal = wander(random, 1, 900);
  const own = {
    spo2: wander(random, 0.6, 70),
    meanPressure: wander(random, 4, HOUR_SECONDS),
    pulsePressure: wander(random, 3, HOUR_SECONDS),
    temp: wander(random, 0.1, HOUR_SECONDS),
    weight: wander(random, 0.3, DAY_SECONDS),
    glucose: wander(random, 6, HOUR_SECONDS),
  };
  return (seconds) => {
    const hour = (seconds % DAY_SECONDS) / HOUR_SECONDS;
    const asleep = ramp(hour, 15.5, 16) - ramp(hour, 23.5, 24);
    // Temperature and heart rate are lowest before waking, and highest in the late afternoon.
    const daily = Math.cos((2 * Math.PI * (hour - 10)) / 24);
    const fed = MEALS.reduce((sum, meal) => sum + ramp(hour - meal, 0, 1) - ramp(hour - meal, 1, 3), 0);
    // About the house, in bouts that add up to some 5,000 steps a day.
    const urge = restlessness(stepSeconds);
    const steps = asleep === 0 && urge > 1.3 ? 35 * urge : 0;
    const aroused = arousal(stepSeconds);
    return {
      asleep,
      steps,
      load: steps / 300,
      restingRate: usual.restingRate * (1 + 0.03 * daily + 0.03 * aroused + 0.06 * fed),
      spo2: usual.spo2 - 0.8 * asleep + own.spo2(stepSeconds),
      meanPressure: usual.meanPressure + 2 * aroused + own.meanPressure(stepSeconds),
      pulsePressure: usual.pulsePressure + own.pulsePressure(stepSeconds),
      temp: usual.temp + 0.3 * daily + own.temp(stepSeconds),
      weight: usual.weight + own.weight(stepSeconds),
      glucose: usual.glucose + 50 * fed + own.glucose(stepSeconds),
      isWearing: true,
    };
  };
}

/** The heart's rate, step by step. It follows effort within a minute or two, and slows in sleep. */
export function heart(random: Random, stepSeconds: number): (body: Body) => number {
  // Tanaka's estimate from the age.
  const highestRate = 208 - 0.7 * random.between(50, 75);
  const effort = lag(50);
  const ripple = wander(random, 1.6, 15);
  return ({ restingRate, asleep, load }) =>
    blend(restingRate * (1 - 0.12 * asleep), highestRate, effort(load, stepSeconds)) + ripple(stepSeconds);
}
