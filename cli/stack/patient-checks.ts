import type { Installation } from '../../lib/aws/admin/installation.js';
import { sharingLabels } from '../../lib/console/members.js';
import type { Deed } from '../../lib/patients/audit.js';
import { patientChanges } from '../../lib/patients/changes.js';
import { hasEnded, isPausedAt, labelOf, type Patient, teamsOf } from '../../lib/patients/patient.js';
import { UnknownPatientError } from '../../lib/patients/roster.js';
import { validated } from '../../lib/validated.js';
import { PatientIdSchema } from '../../lib/vitals/upload.js';
import { listed } from '../../lib/vitals/wording.js';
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
    `warning: Monitoring of ${patient.id} ${hasEnded(patient) ? 'has ended' : 'is paused'}, so their readings are ignored. Restart it with "wardline patient resume ${patient.id}".`,
  );
}

/** A message names a patient by their label alone. It is only a warning, since two beds can't swap labels in one step. */
export async function warnOfSharedLabels({ care }: Installation, changed: readonly Patient[]): Promise<void> {
  const byId = new Map(changed.map((patient) => [patient.id, patient]));
  for (const team of new Set(changed.flatMap(teamsOf))) {
    const shared = await sharingLabels(care, team, byId);
    if (!shared) note(`warning: Team ${team} is too large to check for shared labels here. Its ward page marks them.`);
    for (const twins of shared ?? []) {
      if (!twins.some(({ id }) => byId.has(id))) continue;
      const ids = listed(twins.map(({ id }) => id).sort());
      note(
        `warning: In team ${team}, ${ids} share the label "${labelOf(twins[0])}", so a message can't tell them apart. Change one with "wardline patient set ID --label TEXT".`,
      );
    }
  }
}

export function deedOn({ care }: Installation, before: Patient | undefined, after: Patient): Deed {
  return { patientId: after.id, changes: patientChanges(care.settings, before, after, Date.now()) };
}

/** Changes a patient who is there, and records from what to what. */
export async function changePatient(
  installation: Installation,
  id: string,
  change: (before: Patient) => Promise<Patient>,
): Promise<Patient> {
  const before = await existingPatient(installation, id);
  const after = await change(before);
  await installation.audit(deedOn(installation, before, after));
  return after;
}
