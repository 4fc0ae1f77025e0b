import type { Assessment } from '../detect/detector.js';
import type { Sample } from '../vitals/sample.js';
import { adding, has, type SignalSet, signalsOf, union } from '../vitals/signal-set.js';
import { SIGNAL_NAMES, SIGNALS } from '../vitals/signals.js';

/** The samples of one slot of time. */
export interface Bucket {
  readonly fromMs: number;
  toMs: number;
  /** By signal. NaN where there was nothing to draw. */
  readonly lows: number[];
  readonly highs: number[];
  doubted: SignalSet;
  impossible: SignalSet;
}

const RANGES = SIGNAL_NAMES.map((name) => SIGNALS[name].range);

/** A recording in bounded memory: a bucket a sample while they fit, then ever wider buckets that keep the extremes. */
export class Timeline {
  buckets: Bucket[] = [];
  bucketMs = 1;
  sampleCount = 0;
  /** The first sample's time, which the buckets' times count from. */
  start = 0;

  constructor(private readonly maxBuckets: number) {}

  add({ time, values }: Sample, { concerns, doubted }: Assessment): void {
    if (this.sampleCount++ === 0) this.start = time;
    const alarming = signalsOf(concerns);
    let impossible = 0;
    const lows = values.map((value, at) => {
      const [low, high] = RANGES[at];
      // A zero that is behind an alarm, as in asystole, is the very thing to show.
      if (Number.isNaN(value) || (value >= low && value <= high) || (value === 0 && has(alarming, at))) return value;
      impossible = adding(impossible, at);
      return Number.NaN;
    });
    const fromMs = time - this.start;
    this.append({ fromMs, toMs: fromMs, lows, highs: lows.slice(), doubted, impossible });
    while (this.buckets.length > this.maxBuckets) this.widen();
  }

  private append(bucket: Bucket): void {
    const last = this.buckets.at(-1);
    if (last && Math.floor(last.fromMs / this.bucketMs) === Math.floor(bucket.fromMs / this.bucketMs))
      merge(last, bucket);
    else this.buckets.push(bucket);
  }

  private widen(): void {
    const narrow = this.buckets;
    this.buckets = [];
    this.bucketMs *= 2;
    for (const bucket of narrow) this.append(bucket);
  }
}

function merge(into: Bucket, later: Bucket): void {
  into.toMs = later.toMs;
  into.doubted = union(into.doubted, later.doubted);
  into.impossible = union(into.impossible, later.impossible);
  for (let at = 0; at < into.lows.length; at++) {
    if (Number.isNaN(into.lows[at]) || later.lows[at] < into.lows[at]) into.lows[at] = later.lows[at];
    if (Number.isNaN(into.highs[at]) || later.highs[at] > into.highs[at]) into.highs[at] = later.highs[at];
  }
}
