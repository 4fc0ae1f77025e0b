import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeState, encodeState } from '../../../lib/alarms/state-layout.js';
import { initialState, step } from '../../../lib/alarms/step.js';
import { DETECTOR_NAMES, parseSettings } from '../../../lib/detect/settings.js';
import { type Readings, type Sample, sampleOf } from '../../../lib/vitals/sample.js';
import { SIGNAL_NAMES } from '../../../lib/vitals/signals.js';
import { eventsOf, START } from '../../support/samples.js';

const calm = (i: number): Readings => ({
  hr: 72 + (i % 3),
  pulse: 72 + (i % 2),
  spo2: 97,
  resp: 15 + (i % 2),
  abpSys: 121 + (i % 3),
  abpDia: 70,
  abpMean: 87 + (i % 2),
});

/** Stretches of samples, each with its own cadence and with some signals overridden. */
function stretches(value: fc.Arbitrary<number>) {
  const stretch = fc.record({
    count: fc.integer({ min: 1, max: 60 }),
    stepMs: fc.constantFrom(250, 1000, 1024, 5000, 60_000, 900_000),
    override: fc.dictionary(fc.constantFrom(...SIGNAL_NAMES), value),
  });
  return fc.array(stretch, { minLength: 3, maxLength: 12 }).map((all) => {
    let time = START;
    return all.flatMap(({ count, stepMs, override }) =>
      Array.from({ length: count }, (_, i): Sample => {
        time += stepMs;
        return sampleOf(time, { ...calm(i), ...override });
      }),
    );
  });
}

const plausible = fc.oneof(
  fc.nat(2200).map((tenths) => tenths / 10),
  fc.constantFrom(0, Number.NaN),
);
const hostile = fc.oneof(fc.double(), fc.constantFrom(Number.NaN, Infinity, -Infinity, -1, 0, -0, 1e308, 5e-324));

describe.each([...DETECTOR_NAMES.map((detector) => ({ detector })), { preset: 'home' }])('%j', (input) => {
  const settings = parseSettings(input);

  it('gives the same events however the samples are cut, with the state saved and loaded between', () => {
    let eventCount = 0;
    fc.assert(
      fc.property(stretches(plausible), fc.infiniteStream(fc.nat(6)), (samples, cuts) => {
        let state = initialState('patient', settings);
        const events = samples.flatMap((sample) => {
          if (cuts.next().value === 0) state = decodeState('patient', encodeState(state));
          return step(settings, state, sample);
        });
        expect(events).toEqual(eventsOf(samples, input).map(({ second: _, ...event }) => event));
        eventCount += events.length;
      }),
      { numRuns: 60 },
    );
    expect(eventCount).toBeGreaterThan(100);
  });

  it('survives any values, and still sees an emergency afterwards', () => {
    fc.assert(
      fc.property(stretches(hostile), (samples) => {
        const state = initialState('patient', settings);
        for (const sample of samples) {
          for (const event of step(settings, state, sample)) expect(event.reason).not.toMatch(/NaN|Infinity|undefined/);
        }
        expect(decodeState('patient', encodeState(state))).toEqual(state);
        const feed = (count: number, at: (i: number) => Readings) =>
          Array.from({ length: count }, (_, i) => step(settings, state, sampleOf(state.time + 1000, at(i)))).flat();
        feed(1500, calm);
        const collapse = feed(60, (i) => ({
          ...calm(i),
          hr: 190 + (i % 3),
          pulse: 190,
          abpSys: 66,
          abpDia: 38,
          abpMean: 47,
        }));
        expect(collapse.some(({ kind, priority }) => kind === 'emergency' && priority === 'high')).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it('ignores a sample that is not later than the last', () => {
    const state = initialState('patient', settings);
    step(settings, state, sampleOf(START, calm(0)));
    const before = encodeState(state);
    for (const time of [START, START - 1, Number.NaN, Infinity]) step(settings, state, sampleOf(time, { hr: 0 }));
    expect(encodeState(state)).toEqual(before);
  });
});
