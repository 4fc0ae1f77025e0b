import { el } from '../parts/dom.js';
import type { Headline } from './headline.js';

/** Each tone has its own sign, so that none depends on its colour. */
const SIGNS = { good: '✓', plain: '', bad: '✕' };

export function button(action: string, words: string, { value = '', look = '' } = {}): Element {
  return el(
    look ? `button.${look}` : 'button',
    { 'data-key': `${action} ${value}`, 'data-action': action, type: 'button', value },
    words,
  );
}

export function card(key: string, { tone, title, advice }: Headline): Element {
  return el(
    `section.card.${tone}`,
    { 'data-key': key, role: 'status' },
    el('h2', {}, SIGNS[tone] && el('span', { 'aria-hidden': 'true' }, `${SIGNS[tone]} `), title),
    el('p', {}, advice),
  );
}

export function heading(words: string): Element {
  return el('h1', { 'data-key': words, tabindex: -1 }, words);
}

export function problemLine(words: string | undefined): Element | undefined {
  return words ? el('p.note', { 'data-key': 'problem', role: 'alert' }, words) : undefined;
}
