import type { EpisodeSummary, PatientRow, WardView } from '../../lib/console/views.js';
import { type Child, el } from '../parts/dom.js';
import { ago, clockTime } from '../parts/times.js';
import { type Column, columnsFor, readingList } from './readings.js';
import { badge, isUntaken, patientsAnswer, statusOf, whoHasIt, whoIsNext } from './status.js';

export function wardPage(view: WardView, now: number, isFirstPage: boolean): Element {
  const { alarms, patients, notices, history, next, totals } = view;
  const columns = columnsFor(patients);
  const cards = (episodes: readonly EpisodeSummary[]): Element[] =>
    episodes.map((episode) => episodeCard(episode, now));
  return el(
    'main',
    { 'data-key': 'ward' },
    el(
      'header',
      {},
      el('h1', { tabindex: -1 }, `Team ${view.team}`),
      el('span.quietly', {}, `Wardline · updated ${ago(view.now, now)}`),
    ),
    section(
      'alarms',
      totals.alarms ? `Open alarms: ${totals.alarms} (${totals.untaken} not taken)` : 'Open alarms',
      cards(alarms),
    ),
    view.hasMoreOpen &&
      el(
        'p.problem',
        {},
        `Shown here: the most urgent ${alarms.length} of ${totals.alarms} alarms, and ${notices.length} of ${totals.notices} notices.`,
      ),
    section(
      'patients',
      'Patients, worst first',
      patients.map((patient) => patientLine(patient, columns, now)),
    ),
    (next !== undefined || !isFirstPage) &&
      el(
        'nav',
        { 'aria-label': 'Pages of patients' },
        !isFirstPage && el('button', { 'data-key': 'previous', 'data-action': 'previous' }, 'Previous patients'),
        next !== undefined && el('button', { 'data-key': 'next', 'data-action': 'next', value: next }, 'More patients'),
      ),
    section('notices', 'Sensor notices', cards(notices)),
    section('history', 'History', cards(history)),
  );
}

function section(key: string, title: string, items: Child[]): Element {
  const body = items.length ? el(`ul.${key}`, {}, ...items) : el('p.quietly', {}, 'None.');
  return el('section', { 'data-key': key, 'aria-labelledby': key }, el('h2', { id: key }, title), body);
}

function episodeCard(episode: EpisodeSummary, now: number): Element {
  const { episodeId, label, reason, openedAt } = episode;
  const status = statusOf(episode);
  return el(
    'li',
    { 'data-key': episodeId },
    el(
      `button.card.${status}${isUntaken(episode) ? '.untaken' : ''}`,
      episode.isUnreadable ? { 'aria-disabled': 'true' } : { 'data-action': 'open', value: episodeId },
      el(
        'span.heading',
        {},
        badge(status),
        ' ',
        el('bdi.label', {}, label),
        ' ',
        el('span.quietly', {}, ago(openedAt, now)),
      ),
      el('span', {}, reason),
      patientsAnswer(episode, now),
      episode.nextCall && el('span.quietly', {}, whoIsNext(episode, now)),
      episode.isUnreadable
        ? el('span.problem', {}, 'UNREADABLE')
        : el('span.heading', {}, el('span.who', {}, whoHasIt(episode, now)), el('span.open', {}, 'Open ›')),
    ),
  );
}

function patientLine(patient: PatientRow, columns: readonly Column[], now: number): Element {
  const { patientId, label, name, state, heardAt, pausedUntil, isOwnPause } = patient;
  const remarks = [
    pausedUntil !== undefined &&
      `${isOwnPause ? 'Sensors off, paused by the patient' : 'Paused'} until ${clockTime(pausedUntil, now)}`,
    heardAt !== undefined && `Heard ${ago(heardAt, now)}`,
  ];
  return el(
    `li.${state}`,
    { 'data-key': patientId },
    badge(state),
    el(
      'div.whose',
      {},
      el('h3.label', {}, label),
      name && el('bdi', {}, name),
      el('span.quietly', {}, remarks.filter(Boolean).join(' · ')),
    ),
    readingList(patient, columns, now),
  );
}
