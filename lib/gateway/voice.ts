import * as v from 'valibot';
import { ValidationError } from '../validated.js';
import {
  type BatteryOwner,
  CHARGED_PERCENT,
  LOW_BATTERY_PERCENT,
  MEMO_VERSION,
  type Memo,
  MemoSchema,
} from '../vitals/memo.js';
import type { Parcel } from './journal.js';
import type { Uploader } from './uploader.js';

/** A call is in the spool, then on the stream, `unconfirmed` if it stays there, and then an alarm that a caregiver has yet to end. */
export type CallStage = 'waiting' | 'sent' | 'unconfirmed' | 'open';

const SENT_MS = 30_000;
/** A call that no receipt has shown open by then may have been answered while the gateway was off. */
const UNCONFIRMED_MS = 3_600_000;
const BATTERY_REPEAT_MS = 86_400_000;

/** What the patient and their devices say, beside their readings. */
export class Voice {
  private readonly batteries = new Map<BatteryOwner, { readonly isLow: boolean; readonly at: number }>();

  constructor(private readonly uploader: Uploader) {}

  get call(): CallStage | undefined {
    const { spool, cloud } = this.uploader;
    if ([...spool.parcels.values()].some(({ memo }) => memo === 'help')) return 'waiting';
    if (cloud.receipt?.isCallOpen) return 'open';
    const sinceMs = Date.now() - (spool.learnt.callSentAt ?? 0);
    return sinceMs < SENT_MS ? 'sent' : sinceMs < UNCONFIRMED_MS ? 'unconfirmed' : undefined;
  }

  get ownPauseUntil(): number | undefined {
    const { ownPauseUntil = 0 } = this.uploader.spool.learnt;
    return ownPauseUntil > Date.now() ? ownPauseUntil : undefined;
  }

  callForHelp(): void {
    if (this.call !== 'waiting') this.say({ memo: 'help' });
    this.resume();
  }

  pause(minutes: number): boolean {
    const memo = checkedMemo({ memo: 'pause', minutes });
    this.uploader.finishBatch();
    if (this.isInAlarm) return false;
    if (this.ownPauseUntil !== undefined) return true;
    this.uploader.spool.learn({ ownPauseUntil: memo.time + minutes * 60_000 });
    this.uploader.send(memo);
    return true;
  }

  resume(): void {
    if (this.ownPauseUntil === undefined) return;
    this.uploader.spool.learn({ ownPauseUntil: 0 });
    this.say({ memo: 'resume' });
  }

  /** It is sent when the battery turns low or is charged, and otherwise once a day. */
  reportBattery(of: BatteryOwner, percent: number): void {
    const memo = checkedMemo({ memo: 'battery', of, percent });
    const last = this.batteries.get(of);
    const isLow = last?.isLow ? percent < CHARGED_PERCENT : percent <= LOW_BATTERY_PERCENT;
    if (isLow === last?.isLow && memo.time - last.at < BATTERY_REPEAT_MS) return;
    this.batteries.set(of, { isLow, at: memo.time });
    this.uploader.send(memo);
  }

  say(fields: object): void {
    this.uploader.send(checkedMemo(fields));
  }

  /** In a pause the cloud ignores zeros, which may be an arrest, so a danger that the gateway sees ends it. */
  keepUp(acknowledged?: Parcel): void {
    const { spool } = this.uploader;
    if (acknowledged?.memo === 'help') spool.learn({ callSentAt: Date.now() });
    else if (spool.learnt.callSentAt && this.call === 'open') spool.learn({ callSentAt: 0 });
    if (this.isInAlarm) this.resume();
  }

  private get isInAlarm(): boolean {
    return this.uploader.alarm !== undefined || this.call !== undefined;
  }
}

function checkedMemo(fields: object): Memo {
  const result = v.safeParse(MemoSchema, { version: MEMO_VERSION, time: Date.now(), ...fields }, { abortEarly: true });
  if (result.success) return result.output;
  throw new ValidationError(`"${v.getDotPath(result.issues[0])}" ${result.issues[0].message}.`);
}
