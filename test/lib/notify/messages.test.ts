import fc from 'fast-check';
import { expect, it } from 'vitest';
import { episodeLink } from '../../../lib/notify/links.js';
import { composeMessage } from '../../../lib/notify/messages.js';
import { statementOf } from '../../../lib/notify/statements.js';

const now = Date.UTC(2026, 0, 1);
const event = {
  id: '0123456789abcdef0123-0',
  episodeId: '0123456789abcdef0123',
  patientId: 'p7',
  kind: 'emergency',
  change: 'opened',
  priority: 'high',
  time: new Date(now).toISOString(),
  signals: ['temp'],
  reason: 'Fever: temperature 40.3 °C (usually 36.9); check the patient now.',
};
// The longest name of a region.
const link = episodeLink(
  'https://abcdefghij.execute-api.ap-southeast-2.amazonaws.com',
  { current: 'k' },
  event.episodeId,
  'night',
  now,
);
function compose(
  { label = 'Bed 4', channel = 'sms', purpose = 'alarm', alarm = undefined, at = now, ...context } = {},
  changes = {},
) {
  const record = { patientId: 'p7', label, alarmed: [] };
  const errand = { to: 'team', team: 'night', channel, purpose, event: { ...event, ...changes } };
  const statement = statementOf(record, errand, { isKnown: true, alarm, readUntil: now }, at);
  return composeMessage(record, statement, channel, { link, readingsInMessages: false, ...context });
}

it('says whose, how urgent and where to look, and no more', () => {
  expect(compose().text).toBe(`Wardline HIGH alarm: Bed 4 ${link}`);
  expect(JSON.stringify(compose({ channel: 'email' }))).not.toMatch(/40\.3|Fever|temp/);
});

it('gives readings to a provider who opts in, and never half a number', () => {
  expect(compose({ channel: 'email', readingsInMessages: true }).text).toContain(event.reason);
  expect(compose({ readingsInMessages: true }).text).toBe(
    `Wardline HIGH alarm: Bed 4. Fever: temperature 40.3 C ${link}`,
  );
  expect(compose({ label: 'Ward 7, bed 1', readingsInMessages: true }).text).toMatch(/temperature http/);
});

it('says how old an alarm from a backlog is', () => {
  expect(compose({ at: now + 47 * 60_000 }).text).toContain('Bed 4 (47 min ago) ');
});

it('does not call it all clear when an alarm was closed unseen', () => {
  expect(
    compose({ purpose: 'all-clear' }, { change: 'cleared', reason: 'Closed because monitoring was ended.' }).text,
  ).toContain('alarm closed');
});

it("keeps the patient's label and the open alarm in the longest SMS", () => {
  const closed = { change: 'cleared', reason: 'Closed unconfirmed: monitoring was ended.' };
  expect(compose({ purpose: 'all-clear', label: 'Bed 14', alarm: { priority: 'medium' } }, closed).text).toBe(
    `alarm closed unconfirmed; MEDIUM still open: Bed 14 ${link}`,
  );
});

it('keeps markup as text, drops accents in an SMS, and falls back on the id for another script', () => {
  expect(compose({ label: '<b>Zoë</b>' }).text).toContain(': <b>Zoe</b> ');
  expect(compose({ label: '<b>Zoë</b>', channel: 'email' }).text).toContain('<b>Zoë</b>');
  expect(compose({ label: '七号床' }).text).toContain(': p7 ');
});

it('fits one GSM part with its whole link, and an SNS subject, whatever the label', () => {
  const purpose = fc.constantFrom('alarm', 'unanswered', 'snooze-over', 'take-over', 'all-clear');
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary', minLength: 1, maxLength: 64 }),
      fc.string({ maxLength: 64, size: 'max' }),
      fc.boolean(),
      purpose,
      fc.nat(1e10),
      fc.constantFrom(undefined, { priority: 'medium' }),
      (odd, plain, readingsInMessages, purpose, age, alarm) => {
        for (const label of [odd, plain]) {
          const options = { label, readingsInMessages, purpose, at: now + age, alarm };
          expect(compose(options).text).toMatch(/^[ -Z_a-z]{1,160}$/);
          expect(compose(options).text.endsWith(` ${link}`)).toBe(true);
          expect(compose({ ...options, channel: 'email' }).subject).toMatch(/^[ -~]{1,99}$/);
        }
      },
    ),
  );
});
