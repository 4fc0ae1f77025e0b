import { expect, it } from 'vitest';
import { chartOf, noReadingsYet, noteSample } from '../../../lib/ingest/latest-readings.js';
import { sampleOf } from '../../../lib/vitals/sample.js';
import { START } from '../../support/samples.js';

function chartAfter(seconds: number[], readingsAt) {
  const recent = noReadingsYet();
  for (const t of seconds) noteSample(recent, sampleOf(START + t * 1000, readingsAt(t)));
  const { times, signals } = chartOf(recent);
  return { seconds: times.map((time) => (time - START) / 1000), signals };
}
const upTo = (last: number) => Array.from({ length: last + 1 }, (_, t) => t);

it('charts a point each 30 s and the latest sample, with tenths of a degree and with gaps', () => {
  expect(chartAfter(upTo(100), (t) => ({ hr: 60 + t, temp: 38.4, ...(t < 20 && { spo2: 97 }) }))).toEqual({
    seconds: [0, 30, 60, 90, 100],
    signals: { hr: [60, 90, 120, 150, 160], spo2: [97, null, null, null, null], temp: Array(5).fill(38.4) },
  });
});

it('keeps only the last ten minutes', () => {
  const { seconds } = chartAfter(upTo(3600), () => ({ hr: 70 }));
  expect([seconds[0], seconds.at(-1), seconds.length]).toEqual([3030, 3600, 20]);
});

it('charts nothing before the first sample', () => {
  expect(chartAfter([], () => ({}))).toEqual({ seconds: [], signals: {} });
});
