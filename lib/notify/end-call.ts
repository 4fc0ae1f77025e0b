import { eventNumber } from '../alarms/episode.js';
import type { Patient } from '../patients/patient.js';
import type { Roster } from '../patients/roster.js';
import { validated } from '../validated.js';
import { type Answer, AnswerSchema, checkCurrent } from './answer.js';
import type { EpisodeRecord } from './episode-record.js';

/** A caregiver says that the patient who called has been helped. It is refused if there is news that they haven't seen. */
export async function endCall(roster: Roster, record: EpisodeRecord, input: Answer): Promise<Patient> {
  const answer = validated(AnswerSchema, input, 'Answer');
  checkCurrent(record, answer);
  const { patientId, episodeId, raised } = record;
  return roster.endCall(patientId, episodeId, raised ? eventNumber(raised) + 1 : 0, answer.name);
}
