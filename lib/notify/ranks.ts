import type { EventKind } from '../alarms/event.js';
import type { EpisodeRecord } from './episode-record.js';

/** Open episodes in order of urgency. A snoozed alarm is still nobody's. */
const RANKS = ['high', 'high, taken', 'medium', 'medium, taken', 'no-data', 'no-data, taken', 'sensor-fault'] as const;

export const UNTAKEN_HIGH: number = RANKS.indexOf('high');

export function rankOf({ kind, priority, taken }: Pick<EpisodeRecord, 'kind' | 'priority' | 'taken'>): number {
  if (kind === 'sensor-fault') return RANKS.indexOf(kind);
  const gravity = kind === 'no-data' ? kind : priority === 'high' ? 'high' : 'medium';
  return RANKS.indexOf(taken ? `${gravity}, taken` : gravity);
}

export function isTakenRank(rank: number): boolean {
  return RANKS[rank].endsWith('taken');
}

/** An open episode as a team's list has it. */
export interface OpenEntry {
  readonly episodeId: string;
  readonly patientId: string;
  readonly kind: EventKind;
  /** For an entry of version 1, the most urgent that its kind can be. */
  readonly rank: number;
  readonly openedAt?: number;
}

/** From a team to its open episodes. */
export interface OpenLists {
  openEntries(team: string, kind?: EventKind): AsyncIterable<OpenEntry>;
}
