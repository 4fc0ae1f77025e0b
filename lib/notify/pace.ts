import type { Priority } from '../alarms/event.js';
import type { Settings } from '../detect/settings.js';

/** How fast an alarm goes down its list of teams. */
export interface Pace {
  readonly afterMs: number;
  /** How often all the teams are called again at that pace, before the calls grow further apart. */
  readonly repeats: number;
  /** How long a take lasts. Calls are never further apart than this. */
  readonly takeMs: number;
}

/** A `medium` alarm and a silence share the routine pace. */
export function paceOf(priority: Priority, options: Settings['escalation']): Pace {
  return priority === 'high'
    ? { afterMs: options.afterSeconds * 1000, repeats: options.repeats, takeMs: options.takeSeconds * 1000 }
    : { afterMs: options.routineAfterSeconds * 1000, repeats: 0, takeMs: options.routineTakeSeconds * 1000 };
}

/** The wait after all the teams have been called again `repeatCount` times. */
export function waitAfter(repeatCount: number, { afterMs, repeats, takeMs }: Pace): number {
  return Math.min(afterMs * 2 ** Math.max(0, repeatCount - repeats), Math.max(afterMs, takeMs));
}
