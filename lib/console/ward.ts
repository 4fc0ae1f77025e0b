import type { EpisodeRecord } from '../notify/episode-record.js';
import { isTakenRank, type OpenEntry, type OpenLists, rankOf, UNTAKEN_HIGH } from '../notify/ranks.js';
import { labelOf, type Patient, teamsOf } from '../patients/patient.js';
import type { PatientSettings } from '../patients/patient-settings.js';
import type { Store } from '../patients/store.js';
import { PIPELINE, type PipelineStatus, pipelineCondition } from '../watch/status.js';
import { patientRow, summaryOf, unreadableSummary } from './summaries.js';
import { PATIENT_STATES, type WardView } from './views.js';

/** The ids of a team's patients and episodes. */
export interface WardLists extends OpenLists {
  members(team: string, limit: number, after?: string): Promise<string[]>;
  pastEpisodes(team: string, limit: number): Promise<string[]>;
}

export interface WardParts {
  readonly patients: Store<Patient>;
  readonly episodes: Store<EpisodeRecord>;
  readonly statuses: Store<PipelineStatus>;
  readonly lists: WardLists;
  readonly settings: PatientSettings;
}

// These bound the records that one request reads, whatever the size of the team.
const PAGE_PATIENTS = 200;
const MAX_OPEN = 300;
/** As many as fit in a reply. */
const MAX_UNTAKEN_HIGH = 5000;
const MAX_HISTORY = 30;

/** A team's ward page. The lists only point: what a team may see is decided by each record's own teams. */
export async function wardView(
  parts: WardParts,
  team: string,
  after: string | undefined,
  now: number,
): Promise<Omit<WardView, 'linkExpiresAt'>> {
  const { lists, settings } = parts;
  const [members, entries, pastIds, status] = await Promise.all([
    lists.members(team, PAGE_PATIENTS + 1, after),
    openWorstFirst(lists, team),
    lists.pastEpisodes(team, MAX_HISTORY),
    parts.statuses.get(PIPELINE),
  ]);
  const shown = entries.filter(({ rank }, place) => place < (rank === UNTAKEN_HIGH ? MAX_UNTAKEN_HIGH : MAX_OPEN));
  const unreadable = new Set<string>();
  const [records, found] = await Promise.all([
    parts.episodes.getAll([...shown.map(({ episodeId }) => episodeId), ...pastIds], (id) => unreadable.add(id)),
    parts.patients.getAll([
      ...members.slice(0, PAGE_PATIENTS),
      ...shown.slice(0, MAX_OPEN).map(({ patientId }) => patientId),
    ]),
  ]);
  const patients = found.filter((patient) => patient.erasedAt === undefined && teamsOf(patient).includes(team));
  const flagged = shown.flatMap((entry) => {
    const patient = unreadable.has(entry.episodeId) && patients.find(({ id }) => id === entry.patientId);
    return patient ? [unreadableSummary(entry, labelOf(patient), now)] : [];
  });
  const episodes = [...records.filter(({ teams }) => teams.includes(team)).map(summaryOf), ...flagged];
  const open = episodes
    .filter(({ clearedAt }) => clearedAt === undefined)
    .sort((a, b) => rankOf(a) - rankOf(b) || a.openedAt - b.openedAt);
  const all = [
    ...open.map((episode) => ({ kind: episode.kind, rank: rankOf(episode) })),
    ...entries.slice(shown.length),
  ];
  const alarms = all.filter(({ kind }) => kind !== 'sensor-fault');
  return {
    now,
    team,
    pipeline: pipelineCondition(status?.value, now),
    patients: patients
      .map((patient) => patientRow(patient, now, settings.of(patient.profile)))
      .sort(
        (a, b) =>
          PATIENT_STATES.indexOf(a.state) - PATIENT_STATES.indexOf(b.state) ||
          a.label.localeCompare(b.label, 'en', { numeric: true }),
      ),
    next: members.length > PAGE_PATIENTS ? members[PAGE_PATIENTS - 1] : undefined,
    alarms: open.filter(({ kind }) => kind !== 'sensor-fault'),
    notices: open.filter(({ kind }) => kind === 'sensor-fault'),
    hasMoreOpen: entries.length > shown.length,
    totals: {
      alarms: alarms.length,
      untaken: alarms.filter(({ rank }) => !isTakenRank(rank)).length,
      notices: all.length - alarms.length,
    },
    history: episodes
      .filter(({ clearedAt }) => clearedAt !== undefined)
      .sort((a, b) => (b.clearedAt ?? 0) - (a.clearedAt ?? 0)),
  };
}

async function openWorstFirst(lists: OpenLists, team: string): Promise<OpenEntry[]> {
  const entries: OpenEntry[] = [];
  for await (const entry of lists.openEntries(team)) entries.push(entry);
  return entries.sort((a, b) => a.rank - b.rank || (a.openedAt ?? 0) - (b.openedAt ?? 0));
}
