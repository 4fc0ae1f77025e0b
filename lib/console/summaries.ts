import { isUnconfirmed } from '../alarms/event.js';
import type { Settings } from '../detect/settings.js';
import { readableIngestState } from '../ingest/ingest-state.js';
import { expectsStream, isLost } from '../ingest/latest-readings.js';
import type { EpisodeRecord } from '../notify/episode-record.js';
import { nextCall } from '../notify/escalation.js';
import { type OpenEntry, rankOf } from '../notify/ranks.js';
import { hasEnded, isPausedAt, labelOf, type Patient } from '../patients/patient.js';
import { type Situation, situationOf } from '../patients/situation.js';
import { has } from '../vitals/signal-set.js';
import { SIGNAL_NAMES, SIGNALS } from '../vitals/signals.js';
import { pastLimit } from './limit-lines.js';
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
    signals: (raised ?? cleared)?.signals,
    outcome: record.outcome,
    openedAt,
    clearedAt: cleared && Date.parse(cleared.time),
    isUnconfirmed: (cleared && isUnconfirmed(cleared)) || undefined,
    nextCall: nextCall(record),
    taken: taken && { by: taken.by, at: taken.at },
    snoozed: snoozed && { by: snoozed.by, until: snoozed.until },
    turn,
    answer: latestAnswer(record),
  };
}

/** An answer speaks only for the danger that was known when it was given. */
function latestAnswer({ history, raised }: EpisodeRecord): EpisodeSummary['answer'] {
  const answers = history.flatMap(({ what, at }) => (what === 'fine' || what === 'no-answer' ? [{ what, at }] : []));
  return answers.sort((a, b) => a.at - b.at).findLast(({ at }) => raised && at >= Date.parse(raised.time));
}

/** Stands for an open episode whose record can't be read, as if it were as urgent as its list allows. */
export function unreadableSummary(
  { episodeId, patientId, kind, rank, openedAt }: OpenEntry,
  label: string,
  now: number,
): EpisodeSummary {
  const priority = kind !== 'emergency' ? 'low' : rank < rankOf({ kind, priority: 'medium' }) ? 'high' : 'medium';
  const reason =
    "This episode's record can't be read, so it may be calling nobody: check the patient, and tell the operators.";
  return {
    episodeId,
    patientId,
    label,
    kind,
    priority,
    reason,
    openedAt: openedAt ?? now,
    isUnreadable: true,
    turn: 0,
  };
}

export function episodeView(record: EpisodeRecord, patient: Patient | undefined, now: number): EpisodeView {
  const history = record.history.toSorted((a, b) => a.at - b.at);
  const situation = patient && situationOf(patient);
  const alarm = situation?.alarm?.episodeId === record.episodeId ? situation.alarm : undefined;
  return {
    ...summaryOf(record),
    now,
    chart: record.chart,
    history,
    alsoOpen: situation && alsoOpen(record, patient, situation),
    isCallOpen: alarm?.isCallOpen || undefined,
  };
}

function alsoOpen(
  { episodeId }: EpisodeRecord,
  patient: Patient,
  { alarm, silenceId }: Situation,
): EpisodeView['alsoOpen'] {
  if (patient.alarm && alarm?.episodeId !== episodeId) return patient.alarm;
  return silenceId !== undefined && silenceId !== episodeId ? 'no-data' : undefined;
}

export function patientRow(patient: Patient, now: number, settings: Settings): PatientRow {
  const { silence, sending } = settings;
  const { latest, faulty, alarming } = readableIngestState(patient.ingestState);
  const readings: PatientRow['readings'] = {};
  for (const [at, name] of SIGNAL_NAMES.entries()) {
    const value = latest.values[at];
    const [low, high] = SIGNALS[name].range;
    if (!Number.isFinite(value)) continue;
    const isArrestZero = value === 0 && has(alarming, at);
    const lost = isLost(latest, at) || undefined;
    const isImpossible = (value < low || value > high) && !isArrestZero;
    readings[name] = {
      value,
      at: latest.time - latest.agesMs[at],
      isDoubted: lost ?? (has(faulty, at) || isImpossible),
      isLost: lost,
      past: lost || isImpossible ? undefined : pastLimit(settings, name, value),
    };
  }
  const overdueMs =
    1000 * (silence.inEmergencyAfterSeconds + (expectsStream(latest) ? 0 : silence.occasionalExtraSeconds));
  const hasReadings = !Number.isNaN(latest.time);
  const state = conditionOf(patient, hasReadings, faulty !== 0, now, overdueMs);
  return {
    patientId: patient.id,
    label: labelOf(patient),
    name: patient.profile.name,
    state,
    heardAt: hasReadings ? patient.heardAt : undefined,
    pausedUntil: isPausedAt(patient, now) && state !== 'ended' ? patient.pause?.until : undefined,
    isOwnPause: (isPausedAt(patient, now) && patient.pause?.isOwn) || undefined,
    sendsEverySeconds: sending.calmSeconds,
    readings,
  };
}

function conditionOf(
  patient: Patient,
  hasReadings: boolean,
  isFaulty: boolean,
  now: number,
  overdueMs: number,
): PatientCondition {
  if (patient.alarm) return patient.alarm;
  if (isPausedAt(patient, now)) return hasEnded(patient) ? 'ended' : 'paused';
  if (patient.silence) return 'no-data';
  if (!hasReadings) return 'waiting';
  if (now - patient.heardAt > overdueMs) return 'quiet';
  return isFaulty ? 'sensor-fault' : 'ok';
}
