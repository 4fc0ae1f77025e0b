import type { Installation } from '../../lib/aws/admin/installation.js';
import { FOR_EVER, isPausedAt, type Patient } from '../../lib/patients/patient.js';
import { UnknownPatientError } from '../../lib/patients/roster.js';
import { validated } from '../../lib/validated.js';
import { PatientIdSchema } from '../../lib/vitals/upload.js';
import { note } from '../terminal/output.js';

export function checkedId(id: string): string {
  return validated(PatientIdSchema, id, `Patient "${id}"`);
}

export async function findPatient({ care }: Installation, id: string): Promise<Patient | undefined> {
  const patient = (await care.patients.get(checkedId(id)))?.value;
  return patient?.erasedAt === undefined ? patient : undefined;
}

export async function existingPatient(installation: Installation, id: string): Promise<Patient> {
  const patient = await findPatient(installation, id);
  if (patient) return patient;
  throw new UnknownPatientError(`There is no patient ${id}. Add one with "wardline patient add ${id}".`);
}

/** Whoever sets up a patient will take it that they are monitored. */
export function warnIfUnmonitored(patient: Patient): void {
  if (!isPausedAt(patient, Date.now())) return;
  note(
    `warning: Monitoring of ${patient.id} ${patient.pause?.until === FOR_EVER ? 'has ended' : 'is paused'}, so their readings are ignored. Restart it with "wardline patient resume ${patient.id}".`,
  );
}
