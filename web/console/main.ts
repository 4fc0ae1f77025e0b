import type { EpisodeView, WardView } from '../../lib/console/views.js';
import { type Child, el, show } from '../parts/dom.js';
import { AnswerForm } from './answer-form.js';
import { refusalPage, staleBanner, wardBanners } from './banners.js';
import { ALSO_OPEN, episodePage } from './episode-page.js';
import { EPISODE_POLL_MS, LiveView, WARD_POLL_MS } from './live-view.js';
import { IS_WARD_LINK } from './request.js';
import { endingOf, isUntaken, titleOf } from './status.js';
import { wardPage } from './ward-page.js';

const REDRAW_MS = 1000;
const root = document.querySelector('#app') ?? document.body;

/** The `after` of each page of patients that led to this one. */
const cursors: string[] = [];
/** It is polled behind an open episode too, so that a new alarm isn't missed. */
let ward: LiveView<WardView> | undefined;
let episode: { readonly id?: string; readonly live: LiveView<EpisodeView>; readonly form: AnswerForm } | undefined;

function watchWard(): void {
  const after = cursors.at(-1);
  ward?.stop();
  ward = new LiveView(after ? `api/ward?${new URLSearchParams({ after })}` : 'api/ward', WARD_POLL_MS, draw);
}

/** The open episode is kept in the history's state, as the fragment holds the token. */
function followHistory(): void {
  const id: string | undefined = history.state?.episodeId;
  const left = episode;
  left?.live.stop();
  episode = undefined;
  if (id || !IS_WARD_LINK) {
    const query = id ? `?${new URLSearchParams({ id })}` : '';
    const live = new LiveView<EpisodeView>(`api/episode${query}`, EPISODE_POLL_MS, draw);
    episode = { id, live, form: new AnswerForm(live, query, draw) };
  }
  draw();
  if (left?.id) {
    void ward?.poll();
    root.querySelector<HTMLElement>(`button[value="${CSS.escape(left.id)}"]`)?.focus();
  }
}

function content(): Child {
  const refusedWith = ward?.refusedWith ?? episode?.live.refusedWith;
  if (refusedWith) return refusalPage(refusedWith);
  if (episode?.live.view) return episodePage(episode.live.view, episode.live.now, episode.form);
  if (!episode && ward?.view) return wardPage(ward.view, ward.now, cursors.length === 0);
  return el('main', {}, el('p', {}, 'Loading…'));
}

function backButton(): Element {
  const others = ward?.view?.alarms.filter((alarm) => isUntaken(alarm) && alarm.episodeId !== episode?.id).length;
  const button = el(
    'button',
    { 'data-action': 'back' },
    '‹ Back to the ward',
    !!others && el('b', {}, ` · ${others} more not taken`),
  );
  return el('nav.back', {}, button);
}

function tabTitle(isStale: boolean): string {
  if (ward?.refusedWith ?? episode?.live.refusedWith) return 'Link not valid · Wardline';
  const view = episode?.live.view;
  const untaken = ward?.view?.totals.untaken ?? (view && isUntaken(view) ? 1 : 0);
  const subject = ward
    ? ward.view?.team
    : view && `${view.clearedAt === undefined ? titleOf(view) : endingOf(view)}: ${view.label}`;
  const also = view?.alsoOpen && view.clearedAt !== undefined && ALSO_OPEN[view.alsoOpen];
  return [isStale && 'NOT UPDATING', also, untaken > 0 && `(${untaken}) not taken`, subject, 'Wardline']
    .filter(Boolean)
    .join(' · ');
}

function draw(): void {
  const stale = [episode?.live, ward].find((live) => live?.isStale);
  const banners = el('div.banners', {}, stale && staleBanner(stale), ...(ward ? wardBanners(ward) : []));
  show(root, banners, ward && episode && backButton(), content());
  root.classList.toggle('is-stale', stale !== undefined);
  document.title = tabTitle(stale !== undefined);
}

const ACTIONS: Partial<Record<string, (value: string) => unknown>> = {
  open(episodeId) {
    history.pushState({ episodeId }, '');
    followHistory();
    root.querySelector<HTMLElement>('.back button')?.focus();
  },
  back: () => history.back(),
  next(after) {
    if (cursors.at(-1) !== after) cursors.push(after);
    watchWard();
  },
  previous() {
    cursors.pop();
    watchWard();
  },
  take: () => episode?.form.send('take'),
  helped: () => episode?.form.send('helped'),
  snooze: (minutes) => episode?.form.send('snooze', Number(minutes)),
};

function catchUp(): void {
  draw();
  if (!document.hidden) for (const live of [ward, episode?.live]) void live?.poll();
}

root.addEventListener('click', ({ target }) => {
  const button = target instanceof Element ? target.closest('button') : null;
  if (button) ACTIONS[button.dataset.action ?? '']?.(button.value);
});
addEventListener('hashchange', () => location.reload());
addEventListener('popstate', followHistory);
addEventListener('online', catchUp);
document.addEventListener('visibilitychange', catchUp);
setInterval(draw, REDRAW_MS);

if (IS_WARD_LINK) watchWard();
followHistory();
