import type { Episode } from '../alarms/episode.js';
import type { Settings } from '../detect/settings.js';
import { readableIngestState } from '../ingest/ingest-state.js';
import { expectsStream } from '../ingest/latest-readings.js';
import type { Patient } from '../patients/patient.js';
import { withSilenceEvent } from '../patients/silence.js';
import { situationOf } from '../patients/situation.js';
import { describeDuration } from '../vitals/wording.js';

/** An episode has had this many events once the care team has been called: opened, and escalated. */
const CALLED = 2;
/** Even in an emergency, a patient whose readings come now and then isn't silent sooner than this. */
const LEAST_OCCASIONAL_SECONDS = 900;

/**
 * The patient with `no-data` opened or escalated, if either is due. `pipelineTime` is how far the stream has been
 * read, not the time of day: a pipeline that is behind must not look like silent gateways.
 */
export function checkSilence(
  patient: Patient,
  { silence: delays }: Settings,
  pipelineTime: number,
): Patient | undefined {
  if (patient.erasedAt !== undefined || (patient.silence?.eventCount ?? 0) >= CALLED) return undefined;
  const since = Math.max(patient.heardAt, patient.pause?.until ?? 0);
  const { maintenanceAfterSeconds, careTeamAfterSeconds } = delays;
  // Most patients end here, before their state is decoded.
  if (!patient.alarm && pipelineTime - since < 1000 * Math.min(maintenanceAfterSeconds, careTeamAfterSeconds))
    return undefined;
  // A call for help goes on calling by itself, and may come from someone who wears nothing.
  const alarm = patient.alarm && situationOf(patient).alarm?.hasConcerns !== false ? patient.alarm : undefined;
  const { maintenanceMs, teamMs } = delaysOf({ ...patient, alarm }, delays);
  const refusal = patient.refusal && patient.refusal.at > since ? patient.refusal.reason.replace(/\.$/, '') : undefined;
  const what = (afterMs: number): string =>
    patient.ingestState || refusal
      ? `No readings for ${describeDuration(afterMs)}`
      : `The gateway has not connected in ${describeDuration(afterMs)}`;
  const advice = refusal
    ? `, because the gateway's batches are being refused (${refusal}); mend the gateway`
    : "; check the gateway's power and network, and the sensors";

  let next = patient;
  if (!next.silence && pipelineTime - since >= maintenanceMs) {
    const silence: Episode = { openedAt: since, serial: 0, eventCount: 0, priority: 'low', signals: 0 };
    next = withSilenceEvent(next, silence, 'opened', since + maintenanceMs, `${what(maintenanceMs)}${advice}.`);
  }
  if (next.silence && pipelineTime - since >= teamMs) {
    const stake = patient.alarm ? ' during an open emergency' : ', so the patient is not being monitored';
    next = withSilenceEvent(
      next,
      next.silence,
      'escalated',
      since + teamMs,
      `${what(teamMs)}${stake}; check the patient.`,
    );
  }
  return next === patient ? undefined : next;
}

function delaysOf(
  { alarm, ingestState }: Patient,
  delays: Settings['silence'],
): { maintenanceMs: number; teamMs: number } {
  const isOccasional = !expectsStream(readableIngestState(ingestState).latest);
  const extra = isOccasional ? delays.occasionalExtraSeconds : 0;
  const inEmergency = Math.max(delays.inEmergencyAfterSeconds, isOccasional ? LEAST_OCCASIONAL_SECONDS : 0);
  const urgent = { high: inEmergency, medium: inEmergency + delays.mediumExtraSeconds + extra };
  const teamMs = 1000 * Math.min(delays.careTeamAfterSeconds + extra, alarm ? urgent[alarm] : Number.POSITIVE_INFINITY);
  return { maintenanceMs: Math.min(1000 * (delays.maintenanceAfterSeconds + extra), teamMs), teamMs };
}
