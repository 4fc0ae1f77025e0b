import type { EventKind } from '../alarms/event.js';

/** From a team to its patients, and from a patient to all records of theirs. */
export interface PatientLists {
  addMember(patientId: string, teams: readonly string[]): Promise<void>;
  removeMember(patientId: string, teams: readonly string[]): Promise<void>;
  openEpisodesOf(patientId: string, kinds?: readonly EventKind[]): Promise<string[]>;
  erasePatient(patientId: string): Promise<void>;
}
