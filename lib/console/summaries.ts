import { StateError } from '../binary/numbers.js';
import type { Settings } from '../detect/settings.js';
import { decodeIngestState, emptyIngestState, type IngestState } from '../ingest/ingest-state.js';
import type { EpisodeRecord } from '../notify/episode-record.js';
import { FOR_EVER, isPausedAt, labelOf, type Patient } from '../patients/patient.js';
import { has } from '../vitals/signal-set.js';
import { SIGNAL_NAMES, SIGNALS } from '../vitals/signals.js';
import type { EpisodeSummary, EpisodeView, PatientCondition, PatientRow } from './views.js';

export function summaryOf(record: EpisodeRecord): EpisodeSummary {
  const { episodeId, patientId, label, kind, priority, openedAt, taken, snoozed, turn, raised, cleared } = record;
  const reason = (raised ?? cleared)?.reason ?? '';
  return {
    episodeId,
    patientId,
    label,
    kind,
    priority,
    reason,
    openedAt,
    clearedAt: cleared && Date.parse(cleared.time),
    taken,
    snoozed,
    turn,
  };
}

export function episodeView(record: EpisodeRecord, now: number): EpisodeView {
  return { ...summaryOf(record), now, chart: record.chart, history: record.history.toSorted((a, b) => a.at - b.at) };
}

export function patientRow(patient: Patient, now: number, settings: Settings): PatientRow {
  const { latest, faulty } = ingestStateOf(patient);
  const readings: PatientRow['readings'] = {};
  for (const [at, name] of SIGNAL_NAMES.entries()) {
    const value = latest.values[at];
    const [low, high] = SIGNALS[name].range;
    if (!Number.isFinite(value)) continue;
    readings[name] = {
      value,
      at: latest.time - latest.agesMs[at],
      isDoubted: has(faulty, at) || value < low || value > high,
    };
  }
  const state = conditionOf(patient, faulty !== 0, now, settings);
  return {
    patientId: patient.id,
    label: labelOf(patient),
    name: patient.profile.name,
    state,
    heardAt: patient.ingestState && patient.heardAt,
    pausedUntil: isPausedAt(patient, now) && state !== 'ended' ? patient.pause?.until : undefined,
    readings,
  };
}

/** One patient's damaged record must not take the page from the whole ward. */
function ingestStateOf({ ingestState }: Patient): IngestState {
  try {
    return ingestState ? decodeIngestState(ingestState) : emptyIngestState();
  } catch (error) {
    if (error instanceof StateError) return emptyIngestState();
    throw error;
  }
}

function conditionOf(patient: Patient, isFaulty: boolean, now: number, { silence }: Settings): PatientCondition {
  if (patient.alarm) return patient.alarm;
  if (isPausedAt(patient, now)) return patient.pause?.until === FOR_EVER ? 'ended' : 'paused';
  if (patient.silence) return 'no-data';
  if (!patient.ingestState) return 'waiting';
  if (now - patient.heardAt > silence.inEmergencyAfterSeconds * 1000) return 'quiet';
  return isFaulty ? 'sensor-fault' : 'ok';
}
