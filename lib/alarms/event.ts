import type { SignalName } from '../vitals/signals.js';

export const EVENT_KINDS = ['emergency', 'sensor-fault', 'no-data'] as const;
export const EVENT_CHANGES = ['opened', 'escalated', 'cleared'] as const;
export const PRIORITIES = ['low', 'medium', 'high'] as const;

export type EventKind = (typeof EVENT_KINDS)[number];
export type EventChange = (typeof EVENT_CHANGES)[number];
export type Priority = (typeof PRIORITIES)[number];

/** One change in an episode. It is the same object in `replay`, the events topic and the maintenance queue. */
export interface WardEvent {
  /** The episode's id, a hyphen, and the event's number within the episode, from 0. */
  readonly id: string;
  readonly episodeId: string;
  readonly patientId: string;
  readonly kind: EventKind;
  readonly change: EventChange;
  /** On an `escalated` event, for a danger that had gone or been out of sight, and is back. */
  readonly recurrence?: true;
  /** `high` or `medium` for an emergency, `low` for a technical notice. */
  readonly priority: Priority;
  /** ISO 8601 time of the sample at which it was decided. */
  readonly time: string;
  /** In `replay`: the same, as seconds from the recording's first sample. */
  readonly offsetSeconds?: number;
  readonly signals: readonly SignalName[];
  readonly reason: string;
}

/** Every reason for ending an episode without readings to show that all is well begins so, in every release. */
const CLOSED = 'Closed';

export function closedReason(how: string): string {
  return `${CLOSED} ${how}.`;
}

export function unconfirmedReason(why: string): string {
  return closedReason(`unconfirmed: ${why}`);
}

export function isUnconfirmed({ change, reason }: Pick<WardEvent, 'change' | 'reason'>): boolean {
  return change === 'cleared' && reason.startsWith(CLOSED);
}

/** Time order. Within one sample: the emergency first, then notices that open, then those that clear. */
export function compareEvents(a: WardEvent, b: WardEvent): number {
  return (
    Date.parse(a.time) - Date.parse(b.time) ||
    EVENT_KINDS.indexOf(a.kind) - EVENT_KINDS.indexOf(b.kind) ||
    EVENT_CHANGES.indexOf(a.change) - EVENT_CHANGES.indexOf(b.change) ||
    a.signals.join().localeCompare(b.signals.join(), 'en')
  );
}
