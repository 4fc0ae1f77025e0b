import type { DeadLetter } from '../../lib/aws/admin/dead-letters.js';
import { UnknownError } from '../../lib/aws/admin/errors.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import type { Entry, Summary } from '../../lib/aws/admin/quarantine-entry.js';
import { QuarantineObjects } from '../../lib/aws/admin/quarantine-objects.js';
import { note } from '../terminal/output.js';

export function objectsOf({ connection, outputs }: Installation): QuarantineObjects {
  return new QuarantineObjects(connection, outputs.QuarantineBucket);
}

export async function namedEntries(
  installation: Installation,
  ids: readonly string[],
  patientId?: string,
): Promise<Entry[]> {
  const objects = objectsOf(installation);
  const entries: Entry[] = [];
  for (const id of ids) entries.push(existing(id, id === '' ? undefined : await objects.get(id), patientId));
  return entries;
}

/** The letters with these ids, or without ids all of them. */
export function chosenLetters(letters: DeadLetter[], ids?: readonly string[], patientId?: string): DeadLetter[] {
  if (!ids) return letters.filter((letter) => isAbout(letter, patientId));
  const byId = new Map(letters.map((letter) => [letter.id, letter]));
  return ids.map((id) => existing(id, byId.get(id), patientId));
}

export function noteUnseen(count: number): void {
  if (count > 0) note(`About ${count} more dead letters were out of reach. Try again in a minute.`);
}

function isAbout({ patientIds }: Summary, patientId?: string): boolean {
  return patientId === undefined || patientIds.includes(patientId);
}

function existing<Found extends Summary>(id: string, found: Found | undefined, patientId?: string): Found {
  if (!found) throw new UnknownError(`There is no entry ${id}. "wardline quarantine list" shows their ids.`);
  if (!isAbout(found, patientId)) throw new UnknownError(`${id} holds nothing of patient ${patientId}.`);
  return found;
}
