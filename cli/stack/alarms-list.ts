import { type Command, InvalidArgumentError, Option } from 'commander';
import type { EventKind } from '../../lib/alarms/event.js';
import type { Installation } from '../../lib/aws/admin/installation.js';
import type { Care } from '../../lib/aws/care.js';
import { summaryOf, unreadableSummary } from '../../lib/console/summaries.js';
import type { EpisodeSummary } from '../../lib/console/views.js';
import type { OpenEntry } from '../../lib/notify/ranks.js';
import { TeamNameSchema } from '../../lib/patients/teams.js';
import { validated } from '../../lib/validated.js';
import { note } from '../terminal/output.js';
import { addFormatOption, type Columns, type FormatFlags, printList, timeText } from '../terminal/table.js';
import { onTarget } from './target.js';
import { existingTeam } from './team-checks.js';

interface Flags extends FormatFlags {
  readonly team?: string;
  readonly all?: boolean;
  readonly history: number;
}

const WORST_FIRST = ['high', 'medium', 'low'];
const DEFAULT_HISTORY = 100;
const TEAMS_AT_ONCE = 20;
const RECORDS_AT_ONCE = 500;

export const EPISODE_COLUMNS: Columns<EpisodeSummary> = {
  ID: (row) => row.episodeId,
  PATIENT: (row) => row.patientId,
  LABEL: (row) => row.label,
  KIND: (row) => row.kind,
  PRIORITY: (row) => row.priority,
  OPENED: (row) => timeText(row.openedAt),
  STATUS: statusOf,
  REASON: (row) => row.reason,
};

/** Adds a `list` of the episodes of these kinds. It reads the teams' lists, so no queue loses a message. */
export function defineList(parent: Command, summary: string, kinds: readonly EventKind[]): void {
  const command = addFormatOption(parent.command('list').description(summary))
    .option('--team <team>', "only this team's")
    .option('--all', 'cleared ones too')
    .addOption(
      new Option('--history <count>', "how many of each team's latest cleared episodes to look through")
        .argParser(parseCount)
        .default(DEFAULT_HISTORY)
        .implies({ all: true }),
    );
  onTarget(command, async ({ care, teams }: Installation, flags: Flags) => {
    const { team, all, history } = flags;
    // A misspelt team must not look like a quiet one.
    if (team !== undefined) await existingTeam(teams, validated(TeamNameSchema, team, '--team'));
    const names = team === undefined ? await teams.names() : [team];
    const { ids, entries, hasOlder } = await listedEpisodes(care, names, all ? history : 0);
    const rows: EpisodeSummary[] = [];
    const flag = (id: string): void => {
      const entry = entries.get(id);
      if (!entry) note(`warning: The record of episode ${id} can't be read.`);
      else if (kinds.includes(entry.kind)) rows.push(unreadableSummary(entry, entry.patientId, Date.now()));
    };
    for (let at = 0; at < ids.length; at += RECORDS_AT_ONCE) {
      // The lists only point, and may lag: each record says whether it is open, and whose it is.
      for (const record of await care.episodes.getAll(ids.slice(at, at + RECORDS_AT_ONCE), flag)) {
        const isWanted = kinds.includes(record.kind) && (all || !record.cleared);
        if (isWanted && (team === undefined || record.teams.includes(team))) rows.push(summaryOf(record));
      }
    }
    const rank = (row: EpisodeSummary): number =>
      row.clearedAt === undefined ? WORST_FIRST.indexOf(row.priority) : WORST_FIRST.length;
    rows.sort((a, b) => rank(a) - rank(b) || b.openedAt - a.openedAt);
    await printList(rows, EPISODE_COLUMNS, flags, all ? 'There are none.' : 'None is open.');
    if (hasOlder)
      note(`Only each team's latest ${history} cleared episodes were read. Raise --history for older ones.`);
  });
}

/** Every open episode of these teams, and the latest `history` cleared ones of each. */
async function listedEpisodes(
  { lists }: Care,
  teams: readonly string[],
  history: number,
): Promise<{ ids: string[]; entries: Map<string, OpenEntry>; hasOlder: boolean }> {
  const ids = new Set<string>();
  const entries = new Map<string, OpenEntry>();
  let hasOlder = false;
  const gather = async (team: string): Promise<void> => {
    // Open ones first, so that an episode which clears in between is on the second list.
    for await (const entry of lists.openEntries(team)) entries.set(entry.episodeId, entry);
    const past = history > 0 ? await lists.pastEpisodes(team, history + 1) : [];
    hasOlder ||= past.length > history;
    for (const id of past.slice(0, history)) ids.add(id);
  };
  for (let at = 0; at < teams.length; at += TEAMS_AT_ONCE)
    await Promise.all(teams.slice(at, at + TEAMS_AT_ONCE).map(gather));
  return { ids: [...new Set([...entries.keys(), ...ids])], entries, hasOlder };
}

function parseCount(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 999999.');
}

function statusOf({ clearedAt, snoozed, taken, isUnconfirmed, isUnreadable }: EpisodeSummary): string {
  if (isUnreadable) return 'unreadable';
  if (clearedAt !== undefined) return `${isUnconfirmed ? 'closed unconfirmed' : 'cleared'} ${timeText(clearedAt)}`;
  if (snoozed && snoozed.until > Date.now()) return `snoozed by ${snoozed.by} until ${timeText(snoozed.until)}`;
  return taken ? `taken by ${taken.by}` : 'open';
}
