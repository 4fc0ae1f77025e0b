import * as v from 'valibot';
import { parseSettings, type Settings } from '../detect/settings.js';
import type { WardlineError } from '../errors.js';
import { ValidationError } from '../validated.js';
import type { Receipt } from '../vitals/upload.js';
import { UploadError } from './errors.js';
import type { Parcel } from './journal.js';
import type { Spool } from './spool.js';

const ReceiptSchema = v.object({
  receivedAt: v.number(),
  checkedSequence: v.optional(v.number()),
  alarm: v.optional(v.picklist(['medium', 'high'])),
  isCallOpen: v.optional(v.literal(true)),
  pausedUntil: v.optional(v.number()),
  isOwnPause: v.optional(v.literal(true)),
  isEnded: v.optional(v.literal(true)),
  settings: v.optional(v.unknown()),
  settingsTag: v.optional(v.string()),
});

const UNKNOWN_TOKEN = 401;
const MAX_UNCHECKED = 100;

/** What the cloud's receipts have told a gateway. Over MQTT there are none. */
export class CloudView {
  settings: Settings;
  /** The latest that told of the patient, with its times by this gateway's clock. */
  receipt?: Receipt;
  /** The time of the latest sample that has been through the cloud's detector. */
  checkedUntil?: number;
  isRevoked = false;
  private unchecked: Pick<Parcel, 'sequence' | 'to'>[] = [];

  constructor(
    configured: Settings,
    private readonly spool: Spool,
    private readonly report: (error: WardlineError) => void,
  ) {
    this.settings = configured;
    if (spool.learnt.settings) this.adopt(spool.learnt.settings);
  }

  noteAcknowledged({ sequence, to, memo }: Parcel): void {
    if (!memo) this.unchecked = [...this.unchecked.slice(-MAX_UNCHECKED), { sequence, to }];
  }

  noteError({ cause }: Error): void {
    this.isRevoked ||= cause instanceof UploadError && cause.status === UNKNOWN_TOKEN;
  }

  read(reply: unknown): void {
    this.isRevoked = false;
    const parsed = v.safeParse(ReceiptSchema, reply);
    if (!parsed.success || !parsed.output.settingsTag) return;
    const { settings, receivedAt, pausedUntil, checkedSequence = -1, ...rest } = parsed.output;
    const now = Date.now();
    this.receipt = { ...rest, receivedAt: now, pausedUntil: pausedUntil && pausedUntil + now - receivedAt };
    this.checkedUntil = this.unchecked.find(({ sequence }) => sequence === checkedSequence)?.to ?? this.checkedUntil;
    const isNew = settings && JSON.stringify(settings) !== JSON.stringify(this.spool.learnt.settings);
    if (isNew && this.adopt(settings)) this.spool.learn({ settings });
  }

  /** A later release of the cloud may have settings that this one doesn't know. */
  private adopt(settings: unknown): boolean {
    try {
      this.settings = parseSettings(settings);
      return true;
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      this.report(
        new ValidationError(`The gateway keeps the settings that it had, and may need upgrading. ${error.message}`),
      );
      return false;
    }
  }
}
