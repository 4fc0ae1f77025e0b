import type { EpisodeView } from '../../lib/console/views.js';
import { el } from '../parts/dom.js';
import { clockTime } from '../parts/times.js';
import type { LiveView } from './live-view.js';
import { request } from './request.js';

const SNOOZE_MINUTES = [5, 15, 30];
const MAX_NAME_LENGTH = 40;
const NAME_KEY = 'wardline.name';

/** A browser may refuse storage, and an alarm must still be answerable. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** A caregiver's answer to one episode. */
export class AnswerForm {
  /** Why the latest answer didn't count. */
  problem?: string;
  private isSending = false;

  constructor(
    private readonly live: LiveView<EpisodeView>,
    private readonly query: string,
    private readonly onChange: () => void,
  ) {}

  draw({ taken, isCallOpen }: EpisodeView): Element {
    const state = { 'aria-disabled': this.isSending && 'true' };
    const name = withStorage((storage) => storage.getItem(NAME_KEY)) ?? '';
    const snoozes = SNOOZE_MINUTES.map((minutes) =>
      el(
        'button',
        { ...state, 'data-action': 'snooze', value: minutes },
        el('b', {}, `Snooze ${minutes} min`),
        el('small', {}, ` sounds again at ${clockTime(this.live.now + minutes * 60_000)}`),
      ),
    );
    return el(
      'section.answer',
      { 'data-key': 'answer', 'aria-label': 'Answer' },
      el(
        'label',
        {},
        'Your name',
        el('input', { id: 'name', value: name, maxlength: MAX_NAME_LENGTH, autocomplete: 'name' }),
      ),
      !taken && el('button.take', { ...state, 'data-action': 'take' }, this.isSending ? 'Sending…' : "I'll take it"),
      isCallOpen &&
        el(
          'button',
          { ...state, 'data-key': 'helped', 'data-action': 'helped' },
          'I have reached the patient: end their call for help',
        ),
      el('div.snoozes', {}, ...snoozes),
    );
  }

  async send(answer: 'take' | 'snooze' | 'helped', minutes?: number): Promise<void> {
    const field = document.querySelector<HTMLInputElement>('#name');
    const { view } = this.live;
    if (this.isSending || !field || !view) return;
    const name = field.value.trim();
    this.problem = name ? undefined : 'Type your name first, so that the others know who has it.';
    this.isSending = name !== '';
    this.onChange();
    if (!name) return field.focus();

    withStorage((storage) => storage.setItem(NAME_KEY, name));
    const path = `api/episode/${answer}${this.query}`;
    const reply = await request<EpisodeView>(path, { name, turn: view.turn, minutes });
    if ('view' in reply) {
      this.live.accept(reply.view);
    } else {
      const isRefused = reply.status >= 400 && reply.status < 500;
      this.problem = `${isRefused ? 'Your answer did not count.' : 'Your answer may not have arrived: try again.'} ${reply.error}`;
      this.onChange();
      await this.live.poll();
    }
    this.isSending = false;
    this.onChange();
    if (document.activeElement === document.body) document.querySelector<HTMLElement>('.who')?.focus();
  }
}
