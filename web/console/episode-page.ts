import { isUnconfirmed } from '../../lib/alarms/event.js';
import type { EpisodeView } from '../../lib/console/views.js';
import type { HistoryEntry, Purpose } from '../../lib/notify/episode-history.js';
import { el } from '../parts/dom.js';
import { ago, clockTime } from '../parts/times.js';
import type { AnswerForm } from './answer-form.js';
import { charts } from './charts.js';
import { ANSWERS, badge, isUntaken, patientsAnswer, statusOf, whoHasIt, whoIsNext } from './status.js';

const PURPOSES: Record<Purpose, string> = {
  alarm: 'of the alarm',
  unanswered: 'that nobody had answered',
  'snooze-over': 'that the snooze was over',
  'take-over': 'that the danger had outlasted the take',
  handover: 'that the patient was now theirs',
  taken: 'who had taken it',
  'all-clear': 'that it had ended',
};

export const ALSO_OPEN = {
  high: 'HIGH alarm still open',
  medium: 'MEDIUM alarm still open',
  'no-data': 'NO DATA now',
} as const;

export function episodePage(view: EpisodeView, now: number, form: AnswerForm): Element {
  const status = statusOf(view);
  const figures = view.chart ? charts(view.chart) : [];
  const lines = view.history.map((entry) =>
    el('li', {}, el('time', {}, clockTime(entry.at, now)), el('span', {}, describe(entry, now))),
  );
  return el(
    'main.episode',
    { 'data-key': view.episodeId },
    view.alsoOpen && el('p.problem', { 'data-key': 'also' }, `This patient: ${ALSO_OPEN[view.alsoOpen]}.`),
    el(
      `div.card.${status}${isUntaken(view) ? '.untaken' : ''}`,
      {},
      el('h1.heading', { tabindex: -1 }, badge(status), ' ', el('bdi.label', {}, view.label)),
      el('p.reason', {}, view.reason),
      patientsAnswer(view, now),
      el('p.quietly', {}, `Raised ${ago(view.openedAt, now)}, at ${clockTime(view.openedAt, now)}`),
      el('p.who', { role: 'status', tabindex: -1 }, whoHasIt(view, now)),
      view.nextCall && el('p.quietly', {}, whoIsNext(view, now)),
    ),
    form.problem && el('p.problem', { role: 'alert' }, form.problem),
    view.clearedAt === undefined && view.kind !== 'sensor-fault' && form.draw(view),
    figures.length > 0 &&
      el(
        'section.before',
        { 'data-key': 'charts' },
        el('h2', {}, 'The minutes before (not live)'),
        el('div.charts', {}, ...figures),
      ),
    el('section', { 'data-key': 'history' }, el('h2', {}, 'History'), el('ol.entries', {}, ...lines)),
  );
}

function describe(entry: HistoryEntry, now: number): string {
  switch (entry.what) {
    case 'opened':
      return `Raised, ${entry.priority} priority. ${entry.reason}`;
    case 'escalated':
      return `${entry.recurrence ? 'Came back' : 'Got worse'}, ${entry.priority} priority. ${entry.reason}`;
    case 'cleared':
      return isUnconfirmed({ change: entry.what, reason: entry.reason }) ? entry.reason : `Cleared. ${entry.reason}`;
    case 'told':
      return `Team ${entry.team} was told by ${entry.channel === 'sms' ? 'SMS' : 'email'} ${PURPOSES[entry.purpose]}${entry.inSum ? ', with other patients' : ''}.`;
    case 'fine':
    case 'no-answer':
      return ANSWERS[entry.what];
    case 'helped':
      return `${entry.by} ended the call for help.`;
    case 'told-operators':
      return 'The operators were told that nobody had answered.';
    case 'taken':
    case 'snoozed': {
      const who = entry.team ? `${entry.by} (team ${entry.team})` : entry.by;
      return entry.what === 'taken' ? `${who} took it.` : `${who} snoozed it until ${clockTime(entry.until, now)}.`;
    }
  }
}
