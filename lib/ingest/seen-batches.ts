import { fields, type Layout, list, number, time } from '../binary/layout.js';

/** A stretch of time, without its ends, for which batches are missing. */
interface Gap {
  readonly from: number;
  readonly to: number;
}

/** What tells a batch that is late from one that is a duplicate. Both are older than the detector's state. */
export interface SeenBatches {
  /** Of the latest batch that came in order: a hash of its gateway's id, and its sequence number. */
  gateway: number;
  sequence: number;
  /** When IoT Core received the latest batch that changed anything. */
  receivedAt: number;
  /** When the gateway's clock last stepped back. What was received before then can't be placed by its times. */
  rewoundAt: number;
  /** How far the gateway's clock is behind IoT Core's, going by its promptest recent batch. */
  lagMs: number;
  /** Hashes of the times at which the latest runs of sequence numbers began. */
  openings: number[];
  gaps: Gap[];
}

/** Bounded, since this is part of every write. A batch for a gap that has been forgotten counts as a duplicate. */
const MAX_GAPS = 6;
/** A hole shorter than this can't hide a danger, and is what is left between two late batches. */
const LEAST_GAP_MS = 2000;

export const SEEN_BATCHES_LAYOUT: Layout<SeenBatches> = fields<SeenBatches>({
  gateway: number,
  sequence: number,
  receivedAt: time,
  rewoundAt: time,
  lagMs: number,
  openings: list(number),
  gaps: list(fields<Gap>({ from: time, to: time })),
});

export function noBatchesSeen(): SeenBatches {
  return { gateway: 0, sequence: Number.NaN, receivedAt: 0, rewoundAt: 0, lagMs: Number.NaN, openings: [], gaps: [] };
}

export function isInGap({ gaps }: SeenBatches, at: number): boolean {
  return gaps.some(({ from, to }) => at > from && at < to);
}

export function openGap(seen: SeenBatches, from: number, to: number): void {
  keep(seen, [...seen.gaps, { from, to }]);
}

export function fillGaps(seen: SeenBatches, first: number, last: number): void {
  keep(
    seen,
    seen.gaps.flatMap(({ from, to }) => [
      { from, to: Math.min(to, first) },
      { from: Math.max(from, last), to },
    ]),
  );
}

function keep(seen: SeenBatches, gaps: readonly Gap[]): void {
  seen.gaps = gaps.filter(({ from, to }) => to - from >= LEAST_GAP_MS).slice(-MAX_GAPS);
}
