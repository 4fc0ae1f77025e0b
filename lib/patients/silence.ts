import { type Episode, nextEvent } from '../alarms/episode.js';
import type { EventChange } from '../alarms/event.js';
import type { Patient } from './patient.js';

export function endSilence(patient: Patient, time: number, reason: string): Patient {
  return patient.silence ? withSilenceEvent(patient, patient.silence, 'cleared', time, reason) : patient;
}

/** The patient with the next event of their `no-data` episode in the outbox. */
export function withSilenceEvent(
  patient: Patient,
  open: Episode,
  change: EventChange,
  time: number,
  reason: string,
): Patient {
  const silence = { ...open };
  const event = nextEvent({ patientId: patient.id }, silence, { kind: 'no-data', change, time, signals: 0, reason });
  return {
    ...patient,
    silence: change === 'cleared' ? undefined : silence,
    outbox: [...patient.outbox, { type: 'event', event, isUrgent: patient.alarm && change === 'escalated' }],
  };
}
