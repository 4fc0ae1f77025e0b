import { afterEach, describe, expect, it, vi } from 'vitest';
import { Dating } from '../../web/phone/dating.js';
import { callHeadlineOf, headlineOf } from '../../web/phone/headline.js';
import { Question } from '../../web/phone/question.js';
import { save } from '../../web/phone/saved.js';
import { SpotReadings } from '../../web/phone/spot-readings.js';
import { readTyped, TYPED_KINDS } from '../../web/phone/typed-readings.js';
import { WornReadings } from '../../web/phone/worn-readings.js';
import { START as now } from '../support/samples.js';

const ago = (seconds: number) => now - seconds * 1000;
afterEach(() => vi.useRealTimers().unstubAllGlobals());

describe('the headline', () => {
  const worn = {
    onlineSince: 0,
    now,
    isOnline: true,
    calmMs: 120_000,
    expectsStream: true,
    streamSince: ago(3000),
    checkedUntil: ago(240),
  };
  const typed = { onlineSince: 0, now, isOnline: true, calmMs: 120_000, spotAt: ago(60), checkedUntil: ago(60) };

  it.each([
    ['a worn sensor between two batches', worn, 'good'],
    ['a reading that the detector has seen', typed, 'good'],
    ['a sensor just put on', { ...worn, streamSince: ago(5) }, 'plain'],
    ['a network that has just come back', { ...worn, checkedUntil: ago(900), onlineSince: ago(2) }, 'plain'],
    ['a pause', { ...worn, pausedUntil: ago(-600) }, 'plain'],
    ['ended monitoring', { ...worn, isEnded: true }, 'plain'],
    ['a sensor that is off', { ...worn, streamSince: undefined }, 'bad'],
    ['no network', { ...worn, isOnline: false }, 'bad'],
    ['a revoked phone', { ...worn, isRevoked: true }, 'bad'],
    ['uploads that succeed into a stalled pipeline', { ...worn, checkedUntil: ago(300) }, 'bad'],
    ['a typed reading that is stuck there', { ...typed, checkedUntil: ago(61) }, 'bad'],
  ])('for %s', (_, facts, tone) => expect(headlineOf(facts).tone).toBe(tone));

  it('says that the team is being called only once the cloud has the alarm open', () => {
    const tones = [
      { call: 'waiting', isOnline: false },
      { call: 'sent' },
      { call: 'unconfirmed' },
      { call: 'open' },
      {},
    ].map((facts) => callHeadlineOf(facts)?.tone);
    expect(tones).toEqual(['bad', 'plain', 'bad', 'good', undefined]);
  });
});

it.each([
  [
    'pressure',
    { nibpSys: ' 128', nibpDia: '82', pulse: '' },
    { readings: { nibpSys: 128, nibpDia: 82 }, isUnusual: false },
  ],
  ['pressure', { nibpSys: '70', nibpDia: '40' }, { words: 'Blood pressure 70 over 40', isUnusual: true }],
  ['pressure', { nibpSys: '82', nibpDia: '128' }, { problem: expect.stringContaining('bigger') }],
  ['oxygen', { spo2: '9e1' }, { problem: expect.stringContaining('type a number') }],
  ['temperature', { temp: '37,2', unit: '°C' }, { readings: { temp: 37.2 } }],
  ['temperature', { temp: '98.6', unit: '°F' }, { readings: { temp: 37 }, words: 'Temperature 98.6 °F' }],
  ['temperature', { temp: '98.6', unit: '°C' }, { problem: expect.stringContaining('cannot be 98.6') }],
  ['weight', { weight: '176', unit: 'lb' }, { readings: { weight: 79.83 }, isUnusual: false }],
  ['weight', { weight: '176', unit: 'kg' }, { isUnusual: true }],
  ['sugar', { glucose: '25' }, { problem: 'Please choose mmol/L or mg/dL.' }],
  ['sugar', { glucose: '25', unit: 'mmol/L' }, { readings: { glucose: 450.4 }, isUnusual: true }],
])('reads the typed %s %o', (kind, texts, expected) => {
  expect(readTyped(TYPED_KINDS[kind], texts, 80)).toMatchObject(expected);
});

const YEARS_AGO = ago(1e8);
it.each([
  ['no clock', [{}], false, ['present 0']],
  ['a clock that is nearly right', [{ time: ago(-100) }], true, ['present 0']],
  [
    'a memory',
    [{ time: YEARS_AGO }, { time: ago(7200) }, { time: ago(20) }],
    true,
    [`stored 1 ${ago(7200)}`, 'present 2'],
  ],
  ['a clock that is an hour fast', [{ time: ago(-3600) }], true, ['present 0']],
  ['a clock that was never set', [{ isClockUnset: true }], true, ['present 0']],
  ['a memory without times', [{ isClockUnset: true }, { isClockUnset: true }], false, ['ask 1']],
  ['a stored reading without a time', [{ isStored: true }], false, ['ask 0']],
  ['an old time, at the first meeting', [{ time: YEARS_AGO }], true, ['ask 0']],
  ['an old time, and a reading that is new since the last meeting', [{ time: YEARS_AGO }], false, ['present 0']],
])("dates a device's readings with %s", (_, measurements, isFirst, expected) => {
  vi.useFakeTimers({ now });
  const told = [];
  const dating = new Dating(ago(86_400), {
    onPresent: ({ weight }) => told.push(`present ${weight}`),
    onStored: ({ weight }, time) => told.push(`stored ${weight} ${time}`),
    onUndated: ({ weight }) => told.push(`ask ${weight}`),
  });
  for (const [weight, measurement] of measurements.entries())
    dating.take({ readings: { weight }, ...measurement }, { isFirst });
  vi.runAllTimers();
  expect(told).toEqual(expected);
});

it('shows no oxygen level once the oximeter has stopped giving one, though a pulse goes on', () => {
  vi.useFakeTimers({ now });
  const worn = new WornReadings();
  worn.take('oximeter', { spo2: 97, pulse: 70 }, ago(31));
  worn.take('oximeter', { spo2: null, pulse: 82 }, now);
  worn.take('strap', { hr: 81 }, now);
  expect([worn.readings, worn.isGiving('oximeter'), worn.since]).toEqual([{ pulse: 82, hr: 81 }, false, now]);
});

function cuffAtHome(status = {}) {
  vi.useFakeTimers({ now });
  save({ sensors: { cuff: { name: 'Cuff', isStream: false, seen: [] } } });
  const sent = [];
  const spots = new SpotReadings(
    { status, resume() {}, flush() {}, add: ({ nibpSys }) => sent.push(nibpSys) },
    ago(86_400),
    () => {},
  );
  const wait = (seconds: number) => vi.advanceTimersByTime(seconds * 1000) && spots.tick();
  const gives = (...pressures: number[]) => {
    for (const nibpSys of pressures) {
      const measurement = { readings: { nibpSys, nibpDia: 50 }, isClockUnset: true };
      spots.take({ sensorId: 'cuff', bytes: Uint8Array.of(nibpSys), measurement });
    }
    wait(3);
  };
  return { spots, sent, gives, wait };
}

it('sends a worrying undated reading that nobody answers for, and drops an ordinary one', () => {
  const { spots, sent, gives, wait } = cuffAtHome();
  gives(130, 120);
  wait(600);
  expect([sent, spots.undated]).toEqual([[], undefined]);
  gives(125, 62);
  wait(60);
  expect(sent).toEqual([62]);
});

it('takes a reading with no date as new only once', () => {
  const { spots, sent, gives, wait } = cuffAtHome();
  gives(128);
  gives(128);
  expect(spots.undated).toBeUndefined();
  wait(7200);
  gives(128);
  expect([sent, spots.undated.readings.nibpSys]).toEqual([[128], 128]);
});

it("doesn't say that the team got a reading that was taken in their pause", () => {
  const { spots, gives } = cuffAtHome({ pausedUntil: ago(-60) });
  gives(128);
  expect(spots.latest.kind).toBe('unwatched');
});

it('asks once about a high alarm that only the cloud raised, and tells the nurse of no answer', () => {
  vi.useFakeTimers({ now }).stubGlobal('navigator', {});
  const answers = [];
  const question = new Question(() => ({ status: { alarm: 'high' }, answer: (answer) => answers.push(answer) }));
  const isOpenAfter = (seconds: number) => {
    vi.advanceTimersByTime(seconds * 1000);
    question.tick();
    return question.isOpen;
  };
  expect([0, 60, 60].map(isOpenAfter)).toEqual([true, true, true]);
  question.answerFine();
  expect([isOpenAfter(60), answers]).toEqual([false, ['no-answer', 'fine']]);
});
