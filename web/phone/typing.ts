import { type Child, el } from '../parts/dom.js';
import { button, heading, problemLine } from './controls.js';
import { save, saved } from './saved.js';
import { readTyped, TYPED_KINDS, type Typed } from './typed-readings.js';

type Accepted = Exclude<Typed, { problem: string }>;

/** The screens of one typed reading: which kind, its numbers, and for an unusual one a second look. */
export class Typing {
  kind?: string;
  /** It waits for the patient to say that it is right. */
  unusual?: Accepted;
  private texts: Record<string, string> = {};
  private problem?: string;

  draw(): Child[] {
    if (!this.kind) {
      const kinds = Object.entries(TYPED_KINDS).map(([value, { title }]) => button('kind', title, { value }));
      return [heading('Which reading?'), ...kinds, button('home', 'Back', { look: 'quiet' })];
    }
    if (this.unusual) {
      const words = el('p.reading', {}, this.unusual.words);
      return [
        heading('Is this right?'),
        words,
        button('confirm', 'Yes, send it', { look: 'go' }),
        button('retype', 'No, change it'),
      ];
    }
    const { title, fields, units = {} } = TYPED_KINDS[this.kind];
    const chosen = this.texts.unit ?? saved.units[this.kind];
    const inputs = fields.map(({ signal, label }) =>
      el(
        'label',
        {},
        label,
        el('input', {
          name: signal,
          value: this.texts[signal],
          inputmode: 'decimal',
          autocomplete: 'off',
          maxlength: 6,
        }),
      ),
    );
    const choices = Object.keys(units).map((value) =>
      el('label', {}, el('input', { type: 'radio', name: 'unit', value, checked: value === chosen && '' }), value),
    );
    return [
      heading(title),
      el(
        'form',
        { 'data-key': this.kind },
        ...inputs,
        choices.length > 0 && el('div.units', { role: 'radiogroup', 'aria-label': 'Unit' }, ...choices),
        problemLine(this.problem),
        el('button.go', { 'data-key': 'send' }, 'Send'),
      ),
      button('home', 'Back', { look: 'quiet' }),
    ];
  }

  /** Returns the reading if it can go as it is. */
  submit(form: HTMLFormElement): Accepted | undefined {
    const { kind = '' } = this;
    this.texts = Object.fromEntries([...new FormData(form)].map(([name, text]) => [name, String(text)]));
    if (this.texts.unit) save({ units: { ...saved.units, [kind]: this.texts.unit } });
    const typed = readTyped(TYPED_KINDS[kind], this.texts, saved.lastWeight);
    this.problem = 'problem' in typed ? typed.problem : undefined;
    if ('problem' in typed) return undefined;
    this.unusual = typed.isUnusual ? typed : undefined;
    return typed.isUnusual ? undefined : typed;
  }
}
