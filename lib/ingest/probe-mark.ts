/**
 * Each minute the watchdog publishes a probe through the IoT rule to every shard, and `detect` notes when it was
 * received. A shard keeps its order, so all that its gateways sent before that time has been read.
 */
export interface ProbeMark {
  readonly id: string;
  readonly receivedAt: number;
  /** When probes came again after an outage. */
  readonly resumedAt?: number;
}

/** No patient's id begins with an underscore. */
export const PROBE_PREFIX = '_probe-';
/** Two missed probes. */
const OUTAGE_MS = 150_000;

export function nextMark(mark: ProbeMark | undefined, { id, receivedAt }: ProbeMark): ProbeMark | undefined {
  if (mark && receivedAt <= mark.receivedAt) return undefined;
  return { id, receivedAt, resumedAt: mark && receivedAt - mark.receivedAt > OUTAGE_MS ? receivedAt : mark?.resumedAt };
}
