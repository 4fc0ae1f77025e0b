import { describe, expect, it } from 'vitest';
import { along, beat, HOUR, MINUTE, scatter } from '../../support/home-life.js';
import { eventsOf, recordingOf } from '../../support/samples.js';

describe.each(['hospital', 'home'])('with the preset %s', (preset) => {
  const events = (seconds, at, stepSeconds = 1) => eventsOf(recordingOf(seconds, at, stepSeconds), { preset });
  const pages = (...life) => events(...life).filter(({ priority }) => priority === 'high');

  it.each([
    [{ hr: 73 }, 1],
    [{ pulse: 88 }, 1],
    [{ hr: 73, activity: 0 }, 60],
    [{ pulse: 70, spo2: 97 }, 1],
  ])('a lone sensor that holds %j for hours gives a notice', (held, stepSeconds) => {
    expect(events(5 * HOUR, () => held, stepSeconds)).toMatchObject([
      { kind: 'sensor-fault', reason: expect.stringMatching(/is frozen/) },
    ]);
  });

  it("a ventilator's rate beside a lively heart gives none, nor do steps that come only on the move", () => {
    const at = (s) => ({ hr: beat(70, s), resp: 16, activity: s < 600 ? 80 : undefined });
    const sensors = { resp: 'breathing-sensor' };
    expect(eventsOf(recordingOf(4 * HOUR, at, 5), { preset, sensors })).toEqual([]);
  });

  it.each([60, 70])('a heart that is paced at %i gives none', (hr) => {
    expect(events(12 * HOUR, () => ({ hr }), 5)).toEqual([]);
  });

  it.each([
    [6, 10],
    [6, 120],
    [3, 600],
  ])('after %i dropouts of %i s, two readings of 27 and then nothing are no alarm', (count, gap) => {
    const end = 600 + count * gap;
    const at = (s) => {
      if (s < 600 || (s < end && s % gap === 0)) return { hr: beat(70, s) };
      return s === end || s === end + 2 ? { hr: 27 } : {};
    };
    expect(pages(end + 10 * MINUTE, at)).toEqual([]);
    expect(pages(end + 10 * MINUTE, (s) => (s < end ? at(s) : { hr: beat(27, s) }))).not.toEqual([]);
  });

  it.each([[{ 600: 21, 1200: 25 }], [{ 600: 21, 900: 36.6 }], [{ 600: 21, 3000: 28 }]])(
    'a thermometer that warms from room temperature, by %j, is no hypothermia',
    (points) => {
      expect(pages(2 * HOUR, (s) => ({ hr: beat(70, s), temp: along(points, s) + 0.02 * scatter(s) }))).toEqual([]);
    },
  );

  it('a fever that hovers at its limit is one alarm', () => {
    const at = (s) => ({ temp: 39.1 + 0.2 * Math.sin(s / 600) });
    expect(events(6 * HOUR, at, MINUTE)).toMatchObject([{ change: 'opened' }]);
  });

  it('a body that cools is hypothermia', () => {
    const at = (s) => ({ hr: beat(70, s), temp: along({ 600: 36.5, 7200: 33 }, s) });
    expect(pages(3 * HOUR, at)).toMatchObject([{ reason: expect.stringMatching(/^Low temperature/) }]);
  });
});
