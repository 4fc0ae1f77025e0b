/** A stretch of a gateway's own time, without its ends, for which batches are missing. */
export interface Gap {
  readonly from: number;
  readonly to: number;
}

/** Bounded, since they are part of every write. A batch for a gap that has been forgotten counts as a duplicate. */
const MAX_GAPS = 6;
/** A hole shorter than this can't hide a danger, and is what is left between two late batches. */
const LEAST_GAP_MS = 2000;

export function isInGap(gaps: readonly Gap[], at: number): boolean {
  return gaps.some(({ from, to }) => at > from && at < to);
}

export function withGap(gaps: readonly Gap[], from: number, to: number): Gap[] {
  return kept([...gaps, { from, to }]);
}

export function filled(gaps: readonly Gap[], first: number, last: number): Gap[] {
  return kept(
    gaps.flatMap(({ from, to }) => [
      { from, to: Math.min(to, first) },
      { from: Math.max(from, last), to },
    ]),
  );
}

function kept(gaps: readonly Gap[]): Gap[] {
  return gaps.filter(({ from, to }) => to - from >= LEAST_GAP_MS).slice(-MAX_GAPS);
}
