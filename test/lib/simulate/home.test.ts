import { expect, it } from 'vitest';
import type { WardEvent } from '../../../lib/alarms/event.js';
import { initialState, step } from '../../../lib/alarms/step.js';
import type { PresetName } from '../../../lib/detect/presets.js';
import { parseSettings } from '../../../lib/detect/settings.js';
import { DAY_SECONDS, HOUR_SECONDS } from '../../../lib/simulate/home/body.js';
import { demoHomes } from '../../../lib/simulate/home/demo.js';
import { type PersonOptions, personAtHome } from '../../../lib/simulate/home/person.js';
import { HOME_SCENARIOS, type HomeScenarioName } from '../../../lib/simulate/home/scenarios.js';
import { type Readings, readingsOf, type Sample } from '../../../lib/vitals/sample.js';

const SEEDS = [1, 2, 3];
const HOUR_MS = 1000 * HOUR_SECONDS;

function person(options: Partial<PersonOptions>): Iterable<Sample> {
  return personAtHome({ seed: 1, start: 0, stepSeconds: 5, ...options });
}

function readings(options: Partial<PersonOptions>): Readings[] {
  return Array.from(person(options), ({ values }) => readingsOf(values));
}

function eventsOf(samples: Iterable<Sample>, preset: PresetName, until: number): WardEvent[] {
  const settings = parseSettings({ preset });
  const state = initialState('p', settings);
  const events: WardEvent[] = [];
  for (const sample of samples) {
    if (sample.time > until) break;
    events.push(...step(settings, state, sample));
  }
  return events;
}

function eventsIn(scenario: HomeScenarioName, seed: number, preset: PresetName): WardEvent[] {
  const { atSeconds, durationSeconds } = HOME_SCENARIOS[scenario];
  const stepSeconds = durationSeconds > DAY_SECONDS ? 60 : 5;
  return eventsOf(person({ seed, scenario, stepSeconds }), preset, 1000 * (atSeconds + durationSeconds) + HOUR_MS / 2);
}

it('gives the same person for the same seed only, and the same day until a scenario begins', () => {
  expect(readings({ seconds: 600, scenario: 'walk' })).toEqual(readings({ seconds: 600 }));
  expect(readings({ seconds: 600, seed: 2 })).not.toEqual(readings({ seconds: 600 }));
});

it.each(SEEDS)('gives person %i a day and a night', (seed) => {
  const minutes = readings({ seed, stepSeconds: 60, seconds: DAY_SECONDS });
  const total = (name: 'hr' | 'activity', fromHour: number, toHour: number): number =>
    minutes.slice(60 * fromHour, 60 * toHour).reduce((sum, minute) => sum + (minute[name] ?? Number.NaN), 0);
  expect(total('activity', 0, 16)).toSatisfy((steps: number) => steps > 2500 && steps < 9000);
  expect(total('activity', 16, 23)).toBe(0);
  expect(total('hr', 17, 23) / total('hr', 4, 10)).toSatisfy((share: number) => share > 0.7 && share < 0.9);
  const hoursOf = (name: keyof Readings): number[] => minutes.flatMap((minute, i) => (minute[name] ? [i / 60] : []));
  expect([hoursOf('nibpSys'), hoursOf('temp'), hoursOf('weight')]).toEqual([[0, 12], [0, 12], [0]]);
});

it.each(SEEDS)('raises nothing in three ordinary days of person %i', (seed) => {
  expect(eventsOf(person({ seed, stepSeconds: 30 }), 'home', 72 * HOUR_MS)).toEqual([]);
});

it.each(['walk', 'shower'] as const)('raises nothing for a %s, which in hospital would be an alarm', (scenario) => {
  for (const seed of SEEDS) {
    expect(eventsIn(scenario, seed, 'home')).toEqual([]);
    expect(eventsIn(scenario, seed, 'hospital')).toContainEqual(expect.objectContaining({ kind: 'emergency' }));
  }
});

it.each([
  ['sleep-apnoea', 'Repeated dips', ['medium']],
  ['infection', 'Slow decline', ['medium']],
  ['weight-gain', 'Weight gain', ['medium']],
  ['low-glucose', 'Low glucose', ['medium', 'high']],
] as const)('raises %s as "%s"', (scenario, words, priorities) => {
  for (const seed of SEEDS) {
    const events = eventsIn(scenario, seed, 'home');
    expect(events).toMatchObject(priorities.map((priority) => ({ priority, reason: expect.stringContaining(words) })));
    expect(Date.parse(events[0].time)).toBeGreaterThan(1000 * HOME_SCENARIOS[scenario].atSeconds);
  }
});

it.each([0, 1.5, 3, 4.5])('times the demo around now, %d hours into the day', (hours) => {
  const now = Date.UTC(2026, 0, 1) + hours * HOUR_MS;
  const [walk, decline] = demoHomes(now).map(({ samples }) => eventsOf(samples, 'home', now + HOUR_MS));
  expect(walk).toEqual([]);
  expect(decline).toMatchObject([{ priority: 'medium', reason: expect.stringContaining('Slow decline') }]);
  expect(Date.parse(decline[0].time) - now).toSatisfy((ms: number) => ms > -3 * HOUR_MS && ms <= 20_000);
});
