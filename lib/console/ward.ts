import { PRIORITIES } from '../alarms/event.js';
import type { EpisodeRecord } from '../notify/episode-record.js';
import { type Patient, teamsOf } from '../patients/patient.js';
import type { PatientSettings } from '../patients/patient-settings.js';
import type { Store } from '../patients/store.js';
import { PIPELINE, type PipelineStatus, pipelineCondition } from '../watch/status.js';
import { patientRow, summaryOf } from './summaries.js';
import { type EpisodeSummary, PATIENT_STATES, type WardView } from './views.js';

/** The ids of a team's patients and episodes. */
export interface WardLists {
  members(team: string, limit: number, after?: string): Promise<string[]>;
  openEpisodes(team: string, limit: number): Promise<string[]>;
  pastEpisodes(team: string, limit: number): Promise<string[]>;
}

export interface WardParts {
  readonly patients: Store<Patient>;
  readonly episodes: Store<EpisodeRecord>;
  readonly statuses: Store<PipelineStatus>;
  readonly lists: WardLists;
  readonly settings: PatientSettings;
}

// These bound one request's work, whatever the size of the team.
const PAGE_PATIENTS = 200;
const MAX_OPEN = 300;
const MAX_HISTORY = 30;

/** A team's ward page. The lists only point: what a team may see is decided by each record's own teams. */
export async function wardView(
  parts: WardParts,
  team: string,
  after: string | undefined,
  now: number,
): Promise<Omit<WardView, 'linkExpiresAt'>> {
  const { lists, settings } = parts;
  const [members, openIds, pastIds, status] = await Promise.all([
    lists.members(team, PAGE_PATIENTS + 1, after),
    lists.openEpisodes(team, MAX_OPEN + 1),
    lists.pastEpisodes(team, MAX_HISTORY),
    parts.statuses.get(PIPELINE),
  ]);
  const records = await parts.episodes.getAll([...openIds.slice(0, MAX_OPEN), ...pastIds]);
  const episodes = records.filter(({ teams }) => teams.includes(team)).map(summaryOf);
  const open = episodes.filter(({ clearedAt }) => clearedAt === undefined).sort(worstFirst);
  const patients = await parts.patients.getAll([
    ...members.slice(0, PAGE_PATIENTS),
    ...open.map(({ patientId }) => patientId),
  ]);
  return {
    now,
    team,
    pipeline: pipelineCondition(status?.value, now),
    patients: patients
      .filter((patient) => patient.erasedAt === undefined && teamsOf(patient).includes(team))
      .map((patient) => patientRow(patient, now, settings.of(patient.profile)))
      .sort(
        (a, b) =>
          PATIENT_STATES.indexOf(a.state) - PATIENT_STATES.indexOf(b.state) ||
          a.label.localeCompare(b.label, 'en', { numeric: true }),
      ),
    next: members.length > PAGE_PATIENTS ? members[PAGE_PATIENTS - 1] : undefined,
    alarms: open.filter(({ kind }) => kind !== 'sensor-fault'),
    notices: open.filter(({ kind }) => kind === 'sensor-fault'),
    hasMoreOpen: openIds.length > MAX_OPEN,
    history: episodes
      .filter(({ clearedAt }) => clearedAt !== undefined)
      .sort((a, b) => (b.clearedAt ?? 0) - (a.clearedAt ?? 0)),
  };
}

function worstFirst(a: EpisodeSummary, b: EpisodeSummary): number {
  const answered = ({ taken, snoozed }: EpisodeSummary): number => Number(Boolean(taken ?? snoozed));
  return (
    PRIORITIES.indexOf(b.priority) - PRIORITIES.indexOf(a.priority) ||
    answered(a) - answered(b) ||
    a.openedAt - b.openedAt
  );
}
