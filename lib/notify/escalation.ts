import type { Settings } from '../detect/settings.js';
import { type EpisodeRecord, owe } from './episode-record.js';
import { callTeams, reachedTeams } from './routing.js';

/** SQS's longest delay. A longer wait takes several timers. */
const LONGEST_TIMER_MS = 900_000;
/** A timer may fire this much early, by another machine's clock. */
const EARLY_MS = 2000;

/** Does what has fallen due: ends a snooze, or takes an unanswered alarm one step further. */
export function escalate(record: EpisodeRecord, options: Settings['escalation'], now: number): void {
  if (record.timerAt !== undefined && record.timerAt <= now + EARLY_MS) record.timerAt = undefined;
  const { raised } = record;
  if (!raised || record.cleared || now < dueAt(record)) return;
  const nextAt = raised.priority === 'high' ? now + options.afterSeconds * 1000 : undefined;
  record.escalateAt = nextAt;
  if (record.snoozed) {
    Object.assign(record, { snoozed: undefined, taken: undefined, repeats: 0 });
    callTeams(record, reachedTeams(record), 'snooze-over', raised);
  } else if (record.reached < record.teams.length) {
    callTeams(record, [record.teams[record.reached++]], 'unanswered', raised);
  } else {
    const isLastCall = record.repeats >= options.repeats;
    if (isLastCall) record.escalateAt = undefined;
    else callTeams(record, record.teams, 'unanswered', raised);
    if (isLastCall || record.repeats === 0) owe(record, { to: 'operators', isLastCall });
    record.repeats++;
  }
}

function dueAt({ snoozed, escalateAt }: EpisodeRecord): number {
  return snoozed?.until ?? escalateAt ?? Number.POSITIVE_INFINITY;
}

/** Makes sure that a timer will wake the episode when something is next due. */
export function setTimer(record: EpisodeRecord, now: number): void {
  const due = dueAt(record);
  if (due === Number.POSITIVE_INFINITY || (record.timerAt !== undefined && record.timerAt <= due)) return;
  record.timerAt = Math.min(due, now + LONGEST_TIMER_MS);
  owe(record, { to: 'timer', at: record.timerAt });
}
