import { createHash } from 'node:crypto';
import type { Settings } from '../detect/settings.js';
import { readableIngestState } from '../ingest/ingest-state.js';
import { gatewayNamed } from '../ingest/known-gateway.js';
import { hasEnded, isPausedAt, type Patient } from '../patients/patient.js';
import { situationOf } from '../patients/situation.js';
import type { Receipt } from '../vitals/upload.js';

const tags = new WeakMap<Settings, string>();

/** What a gateway is told of its patient. It holds no name, reading or reason. */
export function receiptFor(
  patient: Patient,
  settings: Settings,
  { gatewayId, receivedAt, knownTag }: { gatewayId: string; receivedAt: number; knownTag?: string },
): Receipt {
  const { sequence } = gatewayNamed(readableIngestState(patient.ingestState), gatewayId);
  const pause = isPausedAt(patient, receivedAt) ? patient.pause : undefined;
  const isEnded = hasEnded({ pause }) || undefined;
  const settingsTag =
    tags.get(settings) ?? createHash('sha256').update(JSON.stringify(settings)).digest('hex').slice(0, 16);
  tags.set(settings, settingsTag);
  return {
    receivedAt,
    checkedSequence: Number.isNaN(sequence) ? undefined : sequence,
    alarm: patient.alarm,
    isCallOpen: (patient.alarm && situationOf(patient).alarm?.isCallOpen) || undefined,
    pausedUntil: isEnded ? undefined : pause?.until,
    isOwnPause: pause?.isOwn,
    isEnded,
    settings: settingsTag === knownTag ? undefined : settings,
    settingsTag,
  };
}
