import { grouped } from '../grouped.js';
import { hasEnded, labelOf, type Patient, teamsOf } from '../patients/patient.js';
import { labelKey } from './labels.js';
import type { ConsoleParts } from './parts.js';

type Parts = Pick<ConsoleParts, 'lists' | 'patients'>;

export function isOfTeam(patient: Patient | undefined, team: string): patient is Patient {
  return patient !== undefined && patient.erasedAt === undefined && teamsOf(patient).includes(team);
}

/** One page of a team's patients, and the `after` of the next. */
export async function membersPage(
  { lists, patients }: Parts,
  team: string,
  limit: number,
  after?: string,
): Promise<{ members: Patient[]; next?: string }> {
  const ids = await lists.members(team, limit + 1, after);
  const members = (await patients.getAll(ids.slice(0, limit))).filter((patient) => isOfTeam(patient, team));
  return { members, next: ids.length > limit ? ids[limit - 1] : undefined };
}

/** Reading more would make adding one patient take many seconds. */
const MOST_COMPARED = 10_000;

/**
 * The groups of a team's monitored patients whom a message couldn't tell apart, or nothing if the team is too large
 * to look through. The lists may not yet show the `changed`.
 */
export async function sharingLabels(
  parts: Parts,
  team: string,
  changed: ReadonlyMap<string, Patient>,
): Promise<Patient[][] | undefined> {
  const all = [...changed.values()].filter((patient) => isOfTeam(patient, team));
  const ids = await parts.lists.members(team, MOST_COMPARED + 1);
  if (ids.length > MOST_COMPARED) return undefined;
  const others = await parts.patients.getAll(ids.filter((id) => !changed.has(id)));
  all.push(...others.filter((patient) => isOfTeam(patient, team)));
  const monitored = all.filter((patient) => !hasEnded(patient));
  return [...grouped(monitored, (patient) => labelKey(labelOf(patient))).values()].filter(({ length }) => length > 1);
}
