import type { Gateway, WardEvent } from '../../lib/gateway/portable.js';
import { sound } from '../parts/tones.js';

const REPEAT_MS = 6000;
const NO_ANSWER_MS = 60_000;
/** Long enough to bring someone from another room. After that it would only drain the battery. */
const LONGEST_SOUND_MS = 600_000;
const VIBRATION_MS = [400, 200, 400, 200, 400];

/** "Are you all right?", asked at each alarm of the phone's detector. No alarm waits for the answer. */
export class Question {
  private asked?: { readonly at: number; readonly isHigh: boolean; soundedAt: number; isOverdue: boolean };
  private knowsOfHigh = false;

  constructor(private readonly gateway: () => Gateway) {}

  get isOpen(): boolean {
    return this.asked !== undefined;
  }

  hear({ kind, change, priority }: WardEvent): void {
    if (kind === 'emergency' && change !== 'cleared') this.ask(priority === 'high');
    this.tick();
  }

  /** A `medium` alarm may come at night, for something that can wait, so it sounds once. */
  tick(): void {
    const { alarm, call } = this.gateway().status;
    // For an alarm that only the cloud raised, or that was open before the page was.
    if (alarm === 'high' && !call && !this.knowsOfHigh) this.ask(true);
    this.knowsOfHigh = alarm === 'high';
    if (!alarm) this.dismiss();
    const { asked } = this;
    if (!asked) return;
    const now = Date.now();
    const isDue = asked.isHigh
      ? now - asked.soundedAt >= REPEAT_MS && now - asked.at < LONGEST_SOUND_MS
      : asked.soundedAt === 0;
    if (isDue) {
      asked.soundedAt = now;
      sound(asked.isHigh ? 'high' : 'medium');
      navigator.vibrate?.(VIBRATION_MS);
    }
    if (asked.isHigh && !asked.isOverdue && now - asked.at >= NO_ANSWER_MS) {
      asked.isOverdue = true;
      this.gateway().answer('no-answer');
    }
  }

  private ask(isHigh: boolean): void {
    this.asked = { at: Date.now(), isHigh, soundedAt: 0, isOverdue: false };
  }

  answerFine(): void {
    if (this.asked) this.gateway().answer('fine');
    this.dismiss();
  }

  dismiss(): void {
    this.asked = undefined;
  }
}
