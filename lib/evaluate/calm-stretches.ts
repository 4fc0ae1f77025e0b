import { mean } from '../stats/moments.js';
import type { Sample } from '../vitals/sample.js';
import { adding, type SignalSet } from '../vitals/signal-set.js';
import { AT } from '../vitals/signals.js';
import { isReading } from './monitor-reading.js';

/** Calm is judged from the readings alone, so that no contender chooses its own ground. */
const CALM_RANGES = [
  { at: AT.hr, low: 50, high: 120 },
  { at: AT.pulse, low: 50, high: 120 },
  { at: AT.spo2, low: 92, high: 100 },
  { at: AT.resp, low: 8, high: 32 },
  { at: AT.abpSys, low: 90, high: 200 },
  { at: AT.abpDia, low: 30, high: 110 },
  { at: AT.abpMean, low: 62, high: 130 },
] as const;
const LEAST_CALM_SHARE = 0.9;
const MOST_RATE_DISAGREEMENT = 0.15;
const BLOCK_MS = 60_000;
const LONGEST_GAP_MS = 65_000;

/** Samples `from` up to but not including `to`, in which the patient is calm and the same signals are read. */
export interface CalmStretch {
  readonly from: number;
  to: number;
  readonly signals: SignalSet;
}

export function calmStretches(samples: readonly Sample[]): CalmStretch[] {
  const stretches: CalmStretch[] = [];
  for (let from = 0, to = 0; from < samples.length; from = to) {
    while (to < samples.length && samples[to].time - samples[from].time < BLOCK_MS) to++;
    const signals = calmSignals(samples.slice(from, to));
    if (signals === 0) continue;
    const last = stretches.at(-1);
    const follows = last?.to === from && samples[from].time - samples[from - 1].time <= LONGEST_GAP_MS;
    if (follows && last.signals === signals) last.to = to;
    else stretches.push({ from, to, signals });
  }
  return stretches;
}

/** The signals read in a block, or none if any of them is unsettled. */
function calmSignals(block: readonly Sample[]): SignalSet {
  const readingsOf = (at: number): number[] =>
    block.map(({ values }) => values[at]).filter((value) => isReading(at, value));
  let signals = 0;
  for (const { at, low, high } of CALM_RANGES) {
    if (readingsOf(at).length === 0) continue;
    const written = block.map(({ values }) => values[at]).filter(Number.isFinite);
    if (written.filter((value) => value >= low && value <= high).length < LEAST_CALM_SHARE * written.length) return 0;
    signals = adding(signals, at);
  }
  const [hr, pulse] = [mean(readingsOf(AT.hr)), mean(readingsOf(AT.pulse))];
  return Math.abs(hr - pulse) > MOST_RATE_DISAGREEMENT * hr ? 0 : signals;
}
