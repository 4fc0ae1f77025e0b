import { concurrently } from '../concurrently.js';
import type { ProbeMark } from '../ingest/probe-mark.js';
import type { Messenger } from '../notify/messenger.js';
import type { Store } from '../patients/store.js';
import type { Telemetry } from '../telemetry.js';
import { describeDuration } from '../vitals/wording.js';
import type { Prober } from './probes.js';
import { pipelineTime, probeIdsFor, shardIndexOf } from './probes.js';
import { PIPELINE, type PipelineStatus } from './status.js';

export interface PipelineCheckParts {
  readonly prober: Prober;
  readonly marks: Store<ProbeMark>;
  readonly statuses: Store<PipelineStatus>;
  readonly messenger: Messenger;
  readonly telemetry: Telemetry;
  now(): number;
  sleep(ms: number): Promise<unknown>;
}

/** How far a patient's shard has been read, if that is known. */
export type PipelineClock = (patientId: string) => number | undefined;

const POLL_MS = 250;
/** IoT Core's clock and this one may differ by this much. */
const SKEW_MS = 1000;
/** One slow round is no news. The second is. */
const TELL_AFTER_MS = 50_000;
const TELL_AGAIN_MS = 30 * 60_000;

/** Probes every shard, waits up to `waitMs` for the probes to come back, and tells the operators if they don't. */
export async function checkPipeline(parts: PipelineCheckParts, waitMs: number): Promise<PipelineClock> {
  const { telemetry } = parts;
  const failed = (error: unknown): undefined => void telemetry.failure('The pipeline could not be probed', error);
  const { clock, isBehind } = (await probe(parts, waitMs).catch(failed)) ?? { clock: () => undefined, isBehind: true };
  telemetry.count('PipelineBehind', Number(isBehind));
  await report(parts, isBehind).catch(failed);
  return clock;
}

async function probe(
  { prober, marks, telemetry, now, sleep }: PipelineCheckParts,
  waitMs: number,
): Promise<{ clock: PipelineClock; isBehind: boolean }> {
  const shards = await prober.shards();
  const ids = probeIdsFor(shards);
  const sentAt = now();
  await concurrently(ids, 16, (id) =>
    prober.send(id).catch((error: unknown) => telemetry.failure('A probe was not sent', error)),
  );
  for (let waitedMs = 0; ; waitedMs += POLL_MS) {
    await sleep(POLL_MS);
    const found = new Map((await marks.getAll(ids)).map((mark) => [mark.id, mark]));
    const isBehind = ids.length === 0 || ids.some((id) => (found.get(id)?.receivedAt ?? 0) < sentAt - SKEW_MS);
    if (!isBehind || Math.max(waitedMs, now() - sentAt) >= waitMs)
      return { isBehind, clock: (patientId) => pipelineTime(found.get(ids[shardIndexOf(shards, patientId)])) };
  }
}

async function report({ statuses, messenger, now }: PipelineCheckParts, isBehind: boolean): Promise<void> {
  const checkedAt = now();
  const before = (await statuses.get(PIPELINE))?.value;
  const behindSince = isBehind ? (before?.behindSince ?? checkedAt) : undefined;
  let toldAt = isBehind ? before?.toldAt : undefined;
  if (
    behindSince !== undefined &&
    checkedAt - behindSince >= TELL_AFTER_MS &&
    checkedAt - (toldAt ?? 0) >= TELL_AGAIN_MS
  ) {
    await messenger.toOperators({
      subject: 'Wardline: the pipeline is behind',
      text:
        `Readings have not been getting through for ${describeDuration(checkedAt - behindSince)}, so alarms are late or missing. ` +
        'No care team has been paged about it. See PipelineBehind in the runbook.',
    });
    toldAt = checkedAt;
  } else if (!isBehind && before?.toldAt !== undefined) {
    await messenger.toOperators({
      subject: 'Wardline: the pipeline has caught up',
      text: 'Readings are getting through again.',
    });
  }
  await statuses.change(PIPELINE, (status) => ({ ...status, checkedAt, behindSince, toldAt }));
}
