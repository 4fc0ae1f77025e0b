/** The id of the one status record. */
export const PIPELINE = 'pipeline';

/** What the watchdog found on its latest round. */
export interface PipelineStatus {
  readonly checkedAt: number;
  /** Since when some shard's probes have not come back. */
  readonly behindSince?: number;
  /** When the operators were last told so. */
  readonly toldAt?: number;
  /** When they were last told that many gateways had gone silent together. */
  readonly outageToldAt?: number;
}

/** Three missed rounds. */
const STALE_MS = 200_000;

export function pipelineCondition(status: PipelineStatus | undefined, now: number): 'ok' | 'behind' | 'unknown' {
  if (!status || now - status.checkedAt > STALE_MS) return 'unknown';
  return status.behindSince === undefined ? 'ok' : 'behind';
}
