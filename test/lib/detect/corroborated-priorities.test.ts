import { describe, expect, it } from 'vitest';
import {
  after,
  type Change,
  collapse,
  emergencies,
  highs,
  line,
  noLeads,
  noOximeter,
  ramp,
  rate,
} from '../../support/scripted-patient.js';

describe('priorities', () => {
  it('makes one event of an arrest, and blames no sensor for it', () => {
    expect(after('icu', (t, well) => ({ ...noLeads, ...noOximeter, ...collapse(t, well) }))).toHaveLength(1);
  });

  it('gives medium for a change that separate sensors corroborate, and nothing for one alone', () => {
    const both = after('icu', (t, well) => ({
      ...rate(well, 1 + 0.45 * ramp(t, 30)),
      ...line(well, 1 - 0.25 * ramp(t, 30)),
    }));
    expect(both).toMatchObject([
      { priority: 'medium', reason: expect.stringMatching(/^Heart rate 1\d\d\/min \(usually 7\d\).*changed together/) },
    ]);
    expect(after('icu', (t, well) => rate(well, 1 + 0.45 * ramp(t, 30)))).toEqual([]);
  });

  it('does not count two signals of one sensor as agreement', () => {
    const change: Change = (t, well) => ({
      hr: well.hr * (1 + 0.5 * ramp(t, 30)),
      resp: well.resp * (1 + 0.7 * ramp(t, 30)),
    });
    expect(after('patch', change)).toEqual([]);
    expect(after('patch', change, { settings: { sensors: { resp: 'breathing-sensor' } } })).toMatchObject([
      { priority: 'medium' },
    ]);
  });

  it('alarms sooner the worse and the better corroborated a reading is', () => {
    const delay = (kit, readings) => highs(after(kit, () => readings))[0].second;
    const delays = [
      delay('oximeter', { spo2: 84 }),
      delay('ward', { spo2: 84 }),
      delay('ward', { spo2: 84, resp: 34 }),
      delay('ward', { spo2: 75, resp: 34 }),
    ];
    expect(delays).toEqual([60, 45, 25, 21]);
  });

  it('alarms whenever SpO2 stays under 90, even from a doubted oximeter', () => {
    expect(after('ward', () => ({ spo2: 89 }))[0]).toMatchObject({ priority: 'medium', second: 120 });
    const doubted = emergencies(after('ward', (_, well) => ({ spo2: 80, pulse: well.pulse * 1.6 }), { seconds: 900 }));
    expect(doubted).toMatchObject([{ priority: 'medium', reason: expect.stringContaining('doubtful sensor') }]);
  });

  it('catches a decline too slow for any baseline to notice', () => {
    const events = after('oximeter', (t) => ({ spo2: Math.round(97 - 15 * ramp(t, 14_400)) }), {
      seconds: 14_400,
      step: 4,
    });
    expect(events.map(({ change, priority }) => `${change} ${priority}`)).toEqual(['opened medium', 'escalated high']);
  });

  it('escalates for a new danger, and for one that returns, within one episode', () => {
    const events = after(
      'ward',
      (t, well) => ({ spo2: 78, ...((t > 100 && t < 200) || t > 800 ? rate(well, 0.45) : {}) }),
      { seconds: 900 },
    );
    expect(events.map(({ change, reason }) => `${change} ${reason.split(':')[0]}`)).toEqual([
      'opened Low oxygen',
      'escalated Slow heart',
      'escalated Slow heart',
    ]);
    expect(new Set(events.map(({ episodeId }) => episodeId)).size).toBe(1);
  });
});

describe('clearing', () => {
  it('of a notice is quick the first time, and slow for a sensor that keeps failing', () => {
    const events = after('ward', (t) => (t % 3600 < 400 && t < 10_800 ? noOximeter : {}), { seconds: 20_000, step: 4 });
    expect(events.map(({ change, second }) => `${change} ${second}`)).toEqual([
      'opened 180',
      'cleared 1000',
      'opened 3780',
      'cleared 18400',
    ]);
  });

  it('follows five minutes of recovery', () => {
    const events = after('ward', (t) => (t < 100 ? { spo2: 78 } : {}));
    expect(events[1]).toMatchObject({ change: 'cleared', second: 400, reason: 'Settled for 5 min: SpO2 97%.' });
  });

  it('never follows from a lost sensor, and says so when it gives up after four hours', () => {
    const events = emergencies(
      after('ward', (t) => (t < 100 ? { spo2: 78 } : noOximeter), { seconds: 15_000, step: 4 }),
    );
    expect(events[1]).toMatchObject({
      second: expect.closeTo(14_500, -2),
      reason: expect.stringContaining('Closed unconfirmed'),
    });
  });
});
