import type { Dispatcher } from '../patients/jobs.js';
import type { Store } from '../patients/store.js';
import { ValidationError, validated } from '../validated.js';
import { type Answer, AnswerError, AnswerSchema, snooze, take } from './answer.js';
import type { EpisodeRecord } from './episode-record.js';
import { followUp } from './follow-up.js';

/** Longer than the `console` function can live. */
const BACKSTOP_SECONDS = 30;

/** Records caregivers' answers, from the console and the CLI alike. */
export class AnswerDesk {
  constructor(
    private readonly episodes: Store<EpisodeRecord>,
    private readonly dispatcher: Dispatcher,
    private readonly now: () => number = Date.now,
  ) {}

  async take(episodeId: string, input: Answer): Promise<EpisodeRecord> {
    const answer = validated(AnswerSchema, input, 'Answer');
    return this.record(episodeId, (record, now) => take(record, answer, now));
  }

  async snooze(episodeId: string, input: Answer): Promise<EpisodeRecord> {
    const answer = validated(AnswerSchema, input, 'Answer');
    const { minutes } = answer;
    if (minutes === undefined) throw new ValidationError('Answer: "minutes" is missing.');
    return this.record(episodeId, (record, now) => snooze(record, answer, minutes, now));
  }

  private async record(episodeId: string, edit: (record: EpisodeRecord, now: number) => void): Promise<EpisodeRecord> {
    const wake = [{ type: 'wake', episodeId, isUrgent: false }] as const;
    // Sent first, so that no crash can leave a snooze without the timer that ends it.
    await this.dispatcher.send(wake, BACKSTOP_SECONDS);
    const saved = await this.episodes.change(episodeId, (current) => {
      const record = structuredClone(current);
      if (record) {
        edit(record, this.now());
        followUp(record, this.now());
      }
      return record;
    });
    if (!saved) throw new AnswerError(`There is no episode ${episodeId}.`);
    // If this fails the answer still stands, and the backstop does the rest.
    await this.dispatcher.send(wake).catch(() => {});
    return saved.value;
  }
}
