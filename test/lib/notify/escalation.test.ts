import { describe, expect, it } from 'vitest';
import { parseSettings } from '../../../lib/detect/settings.js';
import { snooze, take } from '../../../lib/notify/answer.js';
import { escalate } from '../../../lib/notify/escalation.js';
import { followUp, noteDelivered } from '../../../lib/notify/follow-up.js';
import { assignTeams, newRecord, routeEvent } from '../../../lib/notify/routing.js';

const MINUTE = 60_000;
const eventOf = (number: number, change: string, priority: string, kind = 'emergency') => ({
  id: `e-${number}`,
  episodeId: 'e',
  patientId: 'p',
  kind,
  change,
  priority,
  time: new Date(0).toISOString(),
  signals: [],
  reason: '',
});

/** An episode on a clock of its own. Only the timers that it sets can wake it. */
function episode(first, afterSeconds = 300) {
  const record = { ...newRecord(first, 0), teams: ['day', 'night'] };
  const options = { ...parseSettings().escalation, afterSeconds, repeats: 2 };
  const told: string[] = [];
  let timers: number[] = [];
  let now = 0;
  const settle = () => {
    for (followUp(record, now); record.pending.length > 0; followUp(record, now)) {
      const [delivery] = record.pending;
      const { errand } = delivery;
      if (errand.to === 'timer') timers.push(errand.at);
      if (errand.to === 'team') told.push(`${now / MINUTE} ${errand.team} ${errand.channel} ${errand.purpose}`);
      if (errand.to === 'operators') told.push(`${now / MINUTE} operators`);
      noteDelivered(record, delivery, 'done', now);
    }
  };
  const self = {
    record,
    told: (word = '') => told.filter((line) => line.includes(word)),
    act(action) {
      action(record, now, options);
      // As the job that follows every answer does.
      escalate(record, options, { isKnown: false }, now);
      settle();
      return self;
    },
    event: (event) => self.act(() => routeEvent(record, { type: 'event', event }, options, now)),
    until(minute: number) {
      while (Math.min(...timers) <= minute * MINUTE) {
        now = Math.min(...timers);
        timers = timers.filter((at) => at !== now);
        self.act(() => escalate(record, options, { isKnown: false }, now));
      }
      now = minute * MINUTE;
      return self;
    },
  };
  return self.event(first);
}
const high = () => episode(eventOf(0, 'opened', 'high'));
const taken = (record, now) => take(record, { name: 'Night nurse' }, now);
const snoozed = (minutes) => (record, now) => snooze(record, { name: 'Night nurse' }, minutes, now);

describe('an alarm that nobody takes', () => {
  it('goes to each team, then to all of them, less and less often, and the operators are told', () => {
    const alarm = high().until(49);
    expect(alarm.told('sms')).toEqual([
      '0 day sms alarm',
      '5 night sms unanswered',
      '10 day sms unanswered',
      '10 night sms unanswered',
      '15 day sms unanswered',
      '15 night sms unanswered',
      ...[20, 30].flatMap((minute) => [`${minute} day sms unanswered`, `${minute} night sms unanswered`]),
    ]);
    expect(alarm.told('operators')).toEqual(['10 operators', '20 operators']);
  });

  it("waits longer than SQS's longest delay when it is set to", () => {
    expect(
      episode(eventOf(0, 'opened', 'high'), 2400)
        .until(41)
        .told('night sms'),
    ).toEqual(['40 night sms unanswered']);
  });

  it('is not put back by a worse turn', () => {
    expect(
      high()
        .until(4)
        .event(eventOf(1, 'escalated', 'high'))
        .until(6)
        .told('night sms'),
    ).toEqual(['5 night sms unanswered']);
  });

  it('starts again from the first of new teams', () => {
    const alarm = high()
      .until(6)
      .act((record, now, options) => assignTeams(record, ['east', 'west'], options, now));
    expect(alarm.until(11).told('sms').slice(2)).toEqual(['6 east sms handover', '11 west sms unanswered']);
  });

  it('gets no more than one email in an hour if it is medium', () => {
    const alarm = episode(eventOf(0, 'opened', 'medium'))
      .until(59)
      .event(eventOf(1, 'cleared', 'medium'));
    expect(alarm.told()).toEqual(['0 day email alarm', '59 day email all-clear']);
  });
});

describe('an answer', () => {
  it('stops escalation, tells the others, and leaves the all-clear to all who were called', () => {
    const alarm = high()
      .until(6)
      .act(taken)
      .until(35)
      .event(eventOf(1, 'cleared', 'high'));
    expect(alarm.told('sms').slice(2)).toEqual(['35 day sms all-clear', '35 night sms all-clear']);
    expect(alarm.told('taken')).toEqual(['6 day email taken', '6 night email taken']);
  });

  it.each([taken, snoozed(60)])('is broken through by a worse turn %#', (answer) => {
    const alarm = high()
      .act(answer)
      .until(20)
      .event(eventOf(1, 'escalated', 'high'))
      .until(26);
    expect(alarm.told('sms')).toEqual(['0 day sms alarm', '20 day sms alarm', '25 night sms unanswered']);
    expect(alarm.record.taken ?? alarm.record.snoozed).toBeUndefined();
  });

  it('expires if it is a snooze', () => {
    expect(high().until(1).act(snoozed(40)).until(47).told('sms')).toEqual([
      '0 day sms alarm',
      '41 day sms snooze-over',
      '46 night sms unanswered',
    ]);
  });

  it('is refused if the alarm got worse unseen, is taken, or is over', () => {
    const { record } = high().event(eventOf(1, 'escalated', 'high'));
    expect(() => take(record, { name: 'a', turn: 1 }, 0)).toThrow('has changed');
    expect(() => take(high().act(taken).record, { name: 'b' }, 0)).toThrow('Night nurse has already');
    expect(() =>
      high()
        .event(eventOf(1, 'cleared', 'high'))
        .act(taken),
    ).toThrow('already cleared');
  });
});

it('sends an alarm that its all-clear overtook, then the all-clear, and nothing twice', () => {
  const opened = eventOf(0, 'opened', 'high');
  expect(
    episode(eventOf(1, 'cleared', 'high'))
      .event(opened)
      .event(opened)
      .until(100)
      .told('sms'),
  ).toEqual(['0 day sms alarm', '0 day sms all-clear']);
});

it('calls no team for a sensor fault or a short silence, and texts a long one', () => {
  expect(
    episode(eventOf(0, 'opened', 'low', 'sensor-fault'))
      .until(100)
      .told(),
  ).toEqual([]);
  const silence = episode(eventOf(0, 'opened', 'low', 'no-data'))
    .until(10)
    .event(eventOf(1, 'escalated', 'low', 'no-data'));
  expect(silence.until(69).told()).toEqual(['10 day sms alarm', '10 day email alarm']);
});
