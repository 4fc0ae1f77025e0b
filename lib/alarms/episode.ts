import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { namesIn, type SignalSet } from '../vitals/signal-set.js';
import type { EventChange, EventKind, Priority, WardEvent } from './event.js';

/** What every open episode keeps. */
export interface Episode {
  readonly openedAt: number;
  /** How many episodes the patient had before it. It keeps ids apart even if a gateway's clock steps back. */
  readonly serial: number;
  eventCount: number;
  priority: Priority;
  signals: SignalSet;
}

/** Whose episodes these are. */
export interface Subject {
  readonly patientId: string;
  episodeCount: number;
}

export function beginEpisode(subject: Subject, time: number, priority: Priority, signals: SignalSet): Episode {
  return { openedAt: time, serial: subject.episodeCount++, eventCount: 0, priority, signals };
}

export function episodeIdOf(patientId: string, kind: EventKind, { openedAt, serial }: Episode): string {
  return bytesToHex(sha256(utf8ToBytes(`${patientId}\n${kind}\n${openedAt}\n${serial}`))).slice(0, 20);
}

export interface Happening {
  readonly kind: EventKind;
  readonly change: EventChange;
  readonly isRecurrence?: boolean;
  readonly time: number;
  readonly signals: SignalSet;
  readonly reason: string;
}

/** The episode's next event. */
export function nextEvent(
  { patientId }: Pick<Subject, 'patientId'>,
  episode: Episode,
  happening: Happening,
): WardEvent {
  const { kind, change, time, signals, reason } = happening;
  const episodeId = episodeIdOf(patientId, kind, episode);
  return {
    id: `${episodeId}-${episode.eventCount++}`,
    episodeId,
    patientId,
    kind,
    change,
    ...(happening.isRecurrence && { recurrence: true }),
    priority: episode.priority,
    time: new Date(time).toISOString(),
    signals: namesIn(signals),
    reason,
  };
}

/** An event's place in its episode, from 0. */
export function eventNumber({ id, episodeId }: WardEvent): number {
  return Number(id.slice(episodeId.length + 1));
}
