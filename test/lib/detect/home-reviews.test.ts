import { describe, expect, it } from 'vitest';
import { alarmsAtHome, along, beat, DAY, daytime, HOUR, isBetween, MINUTE, scatter } from '../../support/home-life.js';
import { eventsOf, recordingOf } from '../../support/samples.js';

const emergenciesOf = (...life) =>
  eventsOf(recordingOf(...life), { preset: 'home' }).filter(({ kind }) => kind === 'emergency');
const OPENED_AND_UNCONFIRMED = [{ change: 'opened' }, { reason: expect.stringMatching(/^Closed unconfirmed/) }];
const oneReview = (pattern) => [{ change: 'opened', priority: 'medium', reason: expect.stringMatching(pattern) }];

describe('oxygen', () => {
  const apnoea = (s) => along({ 0: 96, 25: 94, 55: 74, 70: 95 }, s % 90);
  const night = (spo2) => (s) => ({ pulse: beat(64, s), spo2: Math.round(s < HOUR ? 96 + scatter(s) : spo2(s)) });

  it('that dips and recovers all night is one review', () => {
    expect(alarmsAtHome(8 * HOUR, night(apnoea))).toMatchObject(oneReview(/^Repeated dips.* dips to as low as 74%/));
  });

  it('that stays down after hours of dips is high', () => {
    const last = alarmsAtHome(
      5 * HOUR,
      night((s) => (s < 4 * HOUR + 55 ? apnoea(s) : 74 + scatter(s))),
    ).at(-1);
    expect(last).toMatchObject({ priority: 'high', reason: expect.stringMatching(/^Low oxygen/) });
    expect(last.second - 4 * HOUR).toBeLessThan(3 * MINUTE);
  });

  it('that dips night after night is not settled by the day between', () => {
    const at = (s) => (s % DAY < 7 * HOUR ? night(apnoea)(s % DAY) : {});
    expect(emergenciesOf(2.3 * DAY, at, 5)).toMatchObject([{ change: 'opened' }]);
  });

  it('that dips a few times a night is nothing', () => {
    expect(
      alarmsAtHome(
        8 * HOUR,
        night((s) => (s % HOUR < 90 ? apnoea(s) : 96 + scatter(s))),
      ),
    ).toEqual([]);
  });
});

describe('over days', () => {
  /** A patch that is charged for two hours each evening, on someone who walks for an hour each morning. */
  const person = (illness) => (s) => {
    if (isBetween(s % DAY, 19 * HOUR, 21 * HOUR)) return {};
    const effort = along({ 36000: 0, 36180: 1, 39600: 1, 39900: 0 }, s % DAY);
    const { rate = 0, breathing = 0, warmth = 0 } = illness(s);
    return {
      hr: beat(68 + 9 * daytime(s) + 45 * effort + rate, s),
      resp: Math.round(15 + daytime(s) + 9 * effort + breathing + scatter(s, 1)),
      temp: 36.7 + 0.4 * daytime(s) + warmth + 0.05 * scatter(s, 2),
      activity: isBetween(s % DAY, 36_000, 39_600) ? 105 : 0,
    };
  };
  const sepsis = (points) => (s) => {
    const share = along(points, s);
    return { rate: 28 * share, breathing: 8 * share, warmth: 1.4 * share };
  };

  it('the daily rhythm and a walk are no decline', () => {
    expect(
      alarmsAtHome(
        10 * DAY,
        person(() => ({})),
        MINUTE,
      ),
    ).toEqual([]);
  });

  it.each([0, 6, 12, 18])('an infection that builds from %i:00 is one alarm, which says what changed', (hour) => {
    const from = 3 * DAY + hour * HOUR;
    const alarms = alarmsAtHome(7 * DAY, person(sepsis({ [from]: 0, [from + DAY]: 1 })), MINUTE);
    expect(alarms).toMatchObject(
      oneReview(/^Slow decline over the last \d+ hours.*: at rest, .*\d \(usually|\/min \(usually/),
    );
    expect(alarms[0].second - from).toBeLessThan(18 * HOUR);
  });

  it('it clears when the person has recovered, and only then', () => {
    const course = sepsis({ [3 * DAY]: 0, [4 * DAY]: 1, [6 * DAY]: 1, [7 * DAY]: 0 });
    const events = eventsOf(recordingOf(9 * DAY, person(course), MINUTE), { preset: 'home' });
    const emergencies = events.filter(({ kind }) => kind === 'emergency');
    expect(emergencies).toMatchObject([
      { change: 'opened' },
      { change: 'cleared', reason: expect.stringMatching(/^Settled/) },
    ]);
    expect(emergencies[1].second).toBeGreaterThan(6.5 * DAY);
  });

  it('it is never called settled because its sensor is gone', () => {
    const ill = person((s) => ({ rate: along({ [3 * DAY]: 0, [4 * DAY]: 28 }, s) }));
    const at = (s) => (s < 5 * DAY ? ill(s) : { temp: ill(s).temp });
    const events = eventsOf(recordingOf(8 * DAY, at, MINUTE), { preset: 'home' }).filter(
      ({ kind }) => kind === 'emergency',
    );
    expect(events).toMatchObject([
      { change: 'opened' },
      { change: 'cleared', reason: expect.stringMatching(/unconfirmed/i) },
    ]);
  });

  it('someone who is ill from the start is raised, called grave, and never settled', () => {
    const ill = (s) => ({
      hr: beat(102 + 6 * daytime(s), s),
      spo2: beat(92, s) > 92 ? 93 : 92,
      resp: beat(27, s),
      temp: 38.4 + 0.3 * daytime(s),
    });
    const events = emergenciesOf(20 * DAY, ill, 5 * MINUTE);
    expect(events.map(({ reason }) => reason.slice(0, 13))).toEqual(['Slow decline ', 'Grave decline']);
  });

  it('a rate that stays up for weeks becomes usual, but is not called settled', () => {
    const risen = person((s) => ({ rate: along({ [3 * DAY]: 0, [4 * DAY]: 26 }, s) }));
    expect(emergenciesOf(30 * DAY, risen, 5 * MINUTE)).toMatchObject(OPENED_AND_UNCONFIRMED);
  });

  it('a rate that mends by day does not settle the oxygen that is low each night', () => {
    const ill = person((s) => ({ rate: isBetween(s, 3 * DAY, 3.3 * DAY) ? 16 : 0 }));
    const at = (s) => ({
      hr: ill(s).hr,
      spo2: s % DAY < 7 * HOUR ? (s < 3 * DAY ? 97 : 91.5) + scatter(s) : undefined,
    });
    expect(emergenciesOf(6 * DAY, at, MINUTE)).toMatchObject([{ change: 'opened' }]);
  });

  it('it is seen in spot checks of 40 s, twice a day', () => {
    const at = (s) => ({ pulse: beat(s < 4 * DAY ? 72 : 112, s), spo2: s < 4 * DAY ? 97 : 91 });
    const checks = Array.from({ length: 12 }, (_, n) =>
      recordingOf(40, (s) => at(n * 12 * HOUR + s)).map((sample) => ({
        ...sample,
        time: sample.time + n * 12 * HOUR * 1000,
      })),
    );
    expect(eventsOf(checks.flat(), { preset: 'home' })).toMatchObject(oneReview(/^Slow decline/));
  });

  it('one odd temperature is no decline', () => {
    const at = (s) => ({
      ...person(() => ({}))(s),
      temp: s % DAY === 0 ? (s === 4 * DAY ? 38.4 : 36.6) : undefined,
    });
    expect(alarmsAtHome(7 * DAY, at, MINUTE)).toEqual([]);
  });

  it.each([0, 2, 4, 7, 9, 11])('sleep is no trap for someone who wakes %i hours later, and then flies far', (hours) => {
    const isAsleep = (s) => (s + (s < 5 * DAY ? 24 : 36) * HOUR - hours * HOUR) % DAY < 8 * HOUR;
    expect(alarmsAtHome(10 * DAY, (s) => ({ hr: beat(isAsleep(s) ? 56 : 78, s) }), 5 * MINUTE)).toEqual([]);
  });

  it('a day in a warm room is no decline', () => {
    const warm = (s) => ({ warmth: isBetween(s, 3.5 * DAY, 3.7 * DAY) ? 0.7 : 0 });
    expect(alarmsAtHome(5 * DAY, person(warm), MINUTE)).toEqual([]);
  });
});

describe('once a day', () => {
  const weighing = (weights) => alarmsAtHome(weights.length * DAY, (s) => ({ weight: weights[s / DAY] }), DAY);
  const cuff = (pressures) =>
    alarmsAtHome(
      pressures.length * DAY,
      (s) => ({ nibpSys: pressures[s / DAY][0], nibpDia: pressures[s / DAY][1] }),
      DAY,
    );

  it.each([
    [[80, 80.3, 79.9, 80.8, 81.6, 82.3, 82.8, 83], /82\.3 kg, up 2\.4 kg in 3 days/],
    [[80, 80.4, 80.8, 81.2, 81.6, 82, 82.4, 82.5], /82\.4 kg, up 2\.4 kg in 6 days/],
  ])('weights of %j are one review', (weights, reason) => {
    expect(weighing(weights)).toMatchObject(oneReview(reason));
  });

  it.each([
    ['one reading that is too low', [80, 80.1, 76.5, 80, 80.2, 80]],
    ['clothes and meals', [80, 81, 79.6, 80.9, 80.1, 81.2]],
    ['a visitor on the scale', [80, 80.2, 96, 80.1, 58, 80.3]],
  ])('%s are no gain', (_, weights) => {
    expect(weighing(weights)).toEqual([]);
  });

  it('a gain that stays is never called settled', () => {
    const at = (s) => ({ weight: along({ [3 * DAY]: 80, [6 * DAY]: 84 }, s) });
    expect(emergenciesOf(25 * DAY, at, DAY)).toMatchObject(OPENED_AND_UNCONFIRMED);
  });

  it('a pressure of 205/128 is a review, and 150/92 is none', () => {
    expect(
      cuff([
        [132, 82],
        [150, 92],
        [136, 84],
      ]),
    ).toEqual([]);
    expect(
      cuff([
        [132, 82],
        [136, 84],
        [205, 128],
      ]),
    ).toMatchObject(oneReview(/^High blood pressure.*205/));
  });
});

describe('glucose', () => {
  const monitor = (points) => alarmsAtHome(12 * HOUR, (s) => ({ glucose: Math.round(along(points, s)) }), 5 * MINUTE);

  it('that slides low is medium, and then high', () => {
    expect(monitor({ 3600: 120, 10800: 45 })).toMatchObject([
      { priority: 'medium', reason: expect.stringMatching(/^Low glucose.*for 10 min in all/) },
      { priority: 'high' },
    ]);
  });

  it('that drops while someone lies on the sensor is nothing', () => {
    expect(monitor({ 3600: 110, 3900: 50, 4500: 50, 4800: 110 })).toEqual([]);
  });

  it('that drops as fast and stays down is high', () => {
    const alarm = monitor({ 3600: 110, 3900: 50 }).at(-1);
    expect(alarm.priority).toBe('high');
    expect(alarm.second - 3900).toBeLessThanOrEqual(20 * MINUTE);
  });

  it('that stays high for hours is one review, and after a meal is none', () => {
    expect(monitor({ 3600: 140, 7200: 320 })).toMatchObject(oneReview(/^High glucose/));
    expect(monitor({ 3600: 140, 7200: 280, 12000: 150 })).toEqual([]);
  });

  it('that hovers around its limit is one review', () => {
    const at = (s) => ({ glucose: Math.round(255 + 30 * Math.sin(s / HOUR)) });
    expect(emergenciesOf(2 * DAY, at, 5 * MINUTE)).toHaveLength(1);
  });

  it('from one finger prick is believed at once', () => {
    expect(alarmsAtHome(1, () => ({ glucose: 48 }))).toMatchObject([{ priority: 'high' }]);
  });
});
