import { describe, expect, it } from 'vitest';
import { alarmsAtHome, along, beat, HOUR, isBetween, MINUTE, scatter } from '../../support/home-life.js';

const AT_TEN = 10 * MINUTE;
const high = (alarms) => alarms.filter(({ priority }) => priority === 'high');

describe('effort', () => {
  const RUN = { 0: 70, 600: 70, 780: 168, 3000: 172, 3200: 120, 3900: 85 };
  const running = (s) => ({ hr: beat(along(RUN, s), s), activity: isBetween(s, 600, 3000) ? 160 : 0 });

  it('explains a run and the minutes after it, which page in hospital', () => {
    expect(alarmsAtHome(1.5 * HOUR, running)).toEqual([]);
    expect(high(alarmsAtHome(1.5 * HOUR, running, 1, { preset: 'hospital' }))).not.toEqual([]);
  });

  it('explains fast breathing too', () => {
    const panting = (s) => ({ ...running(s), resp: beat(along({ 600: 15, 800: 44, 3000: 44, 3300: 18 }, s), s) });
    expect(alarmsAtHome(1.5 * HOUR, panting)).toEqual([]);
  });

  it('does not explain a rate that stays up at rest', () => {
    const [alarm] = high(
      alarmsAtHome(1.5 * HOUR, (s) => ({
        ...running(Math.min(s, 2999)),
        hr: beat(along({ 600: 70, 780: 168 }, s), s),
        activity: running(s).activity,
      })),
    );
    expect(alarm.second).toBeGreaterThan(3000);
    expect(alarm.second).toBeLessThan(3000 + 10 * MINUTE);
  });

  it('does not explain a leap during a walk', () => {
    const at = (s) => ({ hr: beat(s < 1200 ? along({ 600: 70, 700: 100 }, s) : 190, s), activity: s < 600 ? 0 : 100 });
    expect(high(alarmsAtHome(HOUR, at))[0].second - 1200).toBeLessThanOrEqual(125);
  });

  it('never plays down a racing heart as a matter for today', () => {
    const alarms = alarmsAtHome(HOUR, (s) => ({ hr: beat(s < 600 ? 70 : 190, s), activity: 0 }));
    expect(alarms).toMatchObject([{ priority: 'high', reason: expect.stringMatching(/check the patient now/) }]);
  });

  it('does not explain low oxygen', () => {
    const at = (s) => ({ ...running(s), pulse: running(s).hr, spo2: Math.round(along({ 1200: 97, 1300: 82 }, s)) });
    const [alarm] = high(alarmsAtHome(HOUR, at));
    expect(alarm.reason).toMatch(/^Low oxygen/);
    expect(alarm.second).toBeLessThan(1400);
  });

  it('gives a gradual rise more time than a leap, where there is no step count', () => {
    const delay = (riseSeconds) =>
      high(alarmsAtHome(2 * HOUR, (s) => ({ hr: beat(along({ 600: 70, [600 + riseSeconds]: 170 }, s), s) })))[0]
        .second - 600;
    expect(delay(2)).toBeLessThan(MINUTE);
    expect(delay(240)).toBeGreaterThan(30 * MINUTE);
  });

  it('takes a very slow rate during a walk for the strap, and at rest for the heart', () => {
    const at = (activity) => (s) => ({ hr: isBetween(s, AT_TEN, AT_TEN + 120) ? 28 : beat(85, s), activity });
    expect(alarmsAtHome(20 * MINUTE, at(100))).toEqual([]);
    expect(alarmsAtHome(20 * MINUTE, at(0))).toMatchObject([{ priority: 'high' }]);
  });
});

describe('a slow heart', () => {
  it.each([1, 15, 60])('that falls from 72 to 36, read every %i s, is high, and stays so', (stepSeconds) => {
    const at = (s) => ({ hr: beat(along({ 3600: 72, 3630: 36 }, s), s) });
    const alarms = alarmsAtHome(5 * HOUR, at, stepSeconds);
    expect(alarms).toMatchObject([{ priority: 'high', reason: expect.stringMatching(/^Slow heart/) }]);
    expect(alarms[0].second - 3630).toBeLessThanOrEqual(2 * MINUTE);
  });

  it('that sleep takes from 52 to 39 pages nobody', () => {
    expect(high(alarmsAtHome(4 * HOUR, (s) => ({ hr: beat(along({ 3600: 52, 7200: 39 }, s), s) }), 5))).toEqual([]);
  });
});

describe('zeros', () => {
  const ending =
    (rates, signal = 'hr') =>
    (s) => ({ [signal]: s < 1200 ? beat(along(rates, s), s) : 0 });
  const arrests = (alarms) => alarms.filter(({ reason }) => reason.includes('cardiac arrest'));

  it('after a calm heart are a strap taken off at home, and an arrest in hospital', () => {
    expect(alarmsAtHome(HOUR, ending({ 0: 72 }))).toEqual([]);
    expect(arrests(alarmsAtHome(HOUR, ending({ 0: 72 }), 1, { preset: 'hospital' }))).toHaveLength(1);
  });

  it('after a run are a strap taken off', () => {
    const at = (s) => ({ ...ending({ 300: 72, 500: 160 })(s), activity: isBetween(s, 300, 1190) ? 150 : 0 });
    expect(alarmsAtHome(HOUR, at)).toEqual([]);
  });

  it.each([
    ['raced', { 1184: 72, 1186: 190 }, 'hr'],
    ['slowed', { 1170: 72, 1188: 32 }, 'hr'],
    ['slowed, on an oximeter alone', { 1160: 72, 1180: 32 }, 'pulse'],
  ])('after a heart that %s are an arrest', (_, rates, signal) => {
    const [alarm] = arrests(alarmsAtHome(HOUR, ending(rates, signal)));
    expect(alarm.priority).toBe('high');
    expect(alarm.second - 1200).toBeLessThan(20);
  });

  it('after a run with no step count are a strap taken off', () => {
    expect(alarmsAtHome(HOUR, ending({ 300: 72, 500: 165, 1140: 165, 1200: 148 }))).toEqual([]);
  });

  it('after a runner stops dead with a rate of 195 are an arrest', () => {
    const at = (s) => ({
      ...ending({ 300: 72, 500: 150, 1170: 150, 1178: 195 })(s),
      activity: isBetween(s, 300, 1178) ? 160 : 0,
    });
    expect(arrests(alarmsAtHome(HOUR, at))).toHaveLength(1);
  });

  it('after oxygen that has just failed are an arrest', () => {
    const at = (s) => ({
      ...ending({ 1120: 65, 1200: 48 }, 'pulse')(s),
      spo2: s < 1200 ? Math.round(along({ 1120: 96, 1200: 62 }, s)) : 0,
    });
    expect(arrests(alarmsAtHome(HOUR, at))).toHaveLength(1);
  });

  it('on leads that still read breathing are an arrest with no warning', () => {
    const at = (s) => ({ ...ending({ 0: 72 })(s), resp: beat(14, s) });
    expect(arrests(alarmsAtHome(HOUR, at))).toHaveLength(1);
  });
});

describe('a rate that swings', () => {
  const swinging = (rate, share, s) => Math.round(rate * (1 + share * scatter(s, 3)));

  it('as it never did is a malignant rhythm, though it stays past no limit', () => {
    const [alarm] = alarmsAtHome(HOUR, (s) => ({ hr: s < 1800 ? beat(70, s) : swinging(125, 0.3, s) }));
    expect(alarm).toMatchObject({ priority: 'high', reason: expect.stringMatching(/^Chaotic heart rhythm/) });
    expect(alarm.second - 1800).toBeLessThan(MINUTE);
  });

  it('is not one that only rises steeply, as in a nightmare', () => {
    const at = (s) => ({ hr: beat(along({ 1800: 55, 1815: 135, 1860: 130, 2000: 65 }, s), s) });
    expect(alarmsAtHome(HOUR, at)).toEqual([]);
  });

  it('after a walk gets longer, and is still raised within two minutes', () => {
    const at = (until) => (s) => ({
      hr: isBetween(s, 1800, until) ? swinging(125, 0.3, s) : beat(70, s),
      activity: isBetween(s, 1500, 1790) ? 100 : 0,
    });
    expect(alarmsAtHome(HOUR, at(1850))).toEqual([]);
    expect(alarmsAtHome(HOUR, at(HOUR))[0].second - 1800).toBeLessThan(2 * MINUTE);
  });

  it('as it always has is no alarm, and one review once it stays fast', () => {
    const fibrillating = (rates) => (s) => ({ hr: swinging(along(rates, s), 0.14, s) });
    expect(alarmsAtHome(3 * HOUR, fibrillating({ 0: 85 }))).toEqual([]);
    expect(alarmsAtHome(6 * HOUR, fibrillating({ 3600: 85, 4200: 124 }))).toMatchObject([
      {
        priority: 'medium',
        reason: expect.stringMatching(/atrial fibrillation: heart rate 12\d\/min.* for at least 15 min/),
      },
    ]);
  });

  it('and stays fast is not raised anew when the watch comes back from its charger', () => {
    const at = (s) => ({
      hr: s % (3 * HOUR) > 2 * HOUR ? undefined : beat(along({ 600: 80, 1200: 125 }, s), s),
      activity: 0,
    });
    expect(alarmsAtHome(12 * HOUR, at, 5)).toHaveLength(1);
  });
});
