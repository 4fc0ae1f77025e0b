import type { WardEvent } from '../alarms/event.js';
import type { Chart } from '../vitals/chart.js';

/** Work for `notify`: a new event, a second look at an episode, or the end of one that no detector can clear. */
export type Job =
  | EventJob
  | { readonly type: 'wake'; readonly episodeId: string; readonly isUrgent: boolean }
  | { readonly type: 'close'; readonly episodeId: string; readonly reason: string };

export interface EventJob {
  readonly type: 'event';
  readonly event: WardEvent;
  /** The minutes before it. */
  readonly chart?: Chart;
  /** For a silence: it came during an emergency. */
  readonly isUrgent?: boolean;
}

export interface Dispatcher {
  send(jobs: readonly Job[], delaySeconds?: number): Promise<void>;
}
