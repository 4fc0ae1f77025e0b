import type { PipelineCheckParts } from './pipeline-check.js';
import { PIPELINE } from './status.js';

/** Silences that opened within this time of each other may have one cause. */
export const TOGETHER_MS = 600_000;
/** Fewer than this many, or this share of all patients, is an ordinary day. */
const LEAST_PATIENTS = 10;
const LEAST_SHARE = 0.01;
const TELL_AGAIN_MS = 3_600_000;

/** Tells the operators, once, that many gateways have gone silent together. */
export async function reportMassSilence(
  { statuses, messenger, now }: PipelineCheckParts,
  silentCount: number,
  patientCount: number,
): Promise<void> {
  if (silentCount < Math.max(LEAST_PATIENTS, LEAST_SHARE * patientCount)) return;
  const status = (await statuses.get(PIPELINE))?.value;
  if (now() - (status?.outageToldAt ?? 0) < TELL_AGAIN_MS) return;
  await messenger.toOperators({
    subject: 'Wardline: many gateways have gone silent',
    text:
      `At least ${silentCount} patients have stopped sending readings, or never began, at about the same time. ` +
      "The pipeline is working, so look for a carrier's outage or an import without gateways. Care teams are told in sum.",
  });
  await statuses.change(PIPELINE, (latest) => ({ checkedAt: 0, ...latest, outageToldAt: now() }));
}
