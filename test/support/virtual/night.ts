import { expect, onTestFinished } from 'vitest';
import { episodeView } from '../../../lib/console/summaries.js';
import { wardView } from '../../../lib/console/ward.js';
import { START } from '../samples.js';
import { clockText, timeOf } from './body.js';
import { VirtualClock } from './clock.js';
import { VirtualCloud } from './cloud.js';
import { VirtualGateway } from './gateway.js';

/** A night on a virtual ward, from midnight. Its patient is `p`, on the teams `first` and `second`, unless more are added. */
export async function night(profile = {}, options = {}) {
  const clock = new VirtualClock(START);
  const cloud = new VirtualCloud(clock, options);
  const { roster, answers, episodes, patients } = cloud.parts;
  onTestFinished(() => expect(cloud.errors).toEqual([]));
  await roster.add('p', { label: 'Bed 1', teams: ['first', 'second'], ...profile });
  const emergencies = () => cloud.events.filter(({ kind }) => kind === 'emergency');
  const sent = (channel: string, team: string, from = '00:00') =>
    cloud.messages
      .filter((message) => message.channel === channel && message.team === team && message.at >= timeOf(from))
      .map(({ at, text }) => `${clockText(at)} ${text.split('\n')[0].replace(/^Wardline | https:\S+/g, '')}`);
  return {
    cloud,
    clock,
    roster,
    until: (time: string) => clock.until(timeOf(time)),
    gateway: (read, { patientId = 'p', name = 'phone', ...pace } = {}) =>
      new VirtualGateway(cloud, patientId, name, read, pace),
    /** A team's messages, each as its time and its first line. */
    texts: (team = 'first', from?: string) => sent('sms', team, from),
    emails: (team = 'first', from?: string) => sent('email', team, from),
    emergencies,
    /** The events of a kind, each as its time and change. */
    changes: (kind = 'emergency') =>
      cloud.events
        .filter((event) => event.kind === kind)
        .map(
          ({ time, change, priority, recurrence }) =>
            `${clockText(Date.parse(time))} ${recurrence ? 'back' : change} ${priority}`,
        ),
    take: (team = 'first') => answers.take(emergencies().at(-1).episodeId, { name: 'Night nurse', team }),
    snooze: (minutes: number) => answers.snooze(emergencies().at(-1).episodeId, { name: 'Night nurse', minutes }),
    page: (team = 'first') => wardView(cloud.parts, team, undefined, clock.time),
    async episodePage(episodeId = emergencies().at(-1).episodeId) {
      const { value } = await episodes.get(episodeId);
      return episodeView(value, (await patients.get(value.patientId))?.value, clock.time);
    },
  };
}
