import type { WardEvent } from '../alarms/event.js';
import { parseSettings } from '../detect/settings.js';
import type { WardlineError } from '../errors.js';
import type { Memo } from '../vitals/memo.js';
import type { Sample } from '../vitals/sample.js';
import { Batcher } from './batcher.js';
import { Callbacks } from './callbacks.js';
import { CloudView } from './cloud-view.js';
import type { BareConfig } from './https-config.js';
import type { Parcel } from './journal.js';
import { type FullOptions, MAX_TIMER_MS } from './options.js';
import { Sender } from './sender.js';
import { Spool } from './spool.js';
import type { LinkMaker } from './uplink.js';

/** How long a sample waits for other sensors' readings of the same millisecond. */
const MERGE_MS = 20;

/** Joins a gateway's parts, and keeps its timers: from a sample or a memo to its acknowledgement. */
export class Uploader {
  readonly spool: Spool;
  readonly sender: Sender;
  readonly cloud: CloudView;
  private readonly callbacks: Callbacks;
  private readonly batcher: Batcher;
  private readonly flushes = new Set<() => void>();
  private mergeTimer?: ReturnType<typeof setTimeout>;
  private batchTimer?: ReturnType<typeof setTimeout>;
  private isBatchDue = false;

  /** `onNews` is called, outside any other call, when an alarm may have opened or a message was acknowledged. */
  constructor(
    { patientId, settings }: BareConfig,
    private readonly options: FullOptions,
    linkFor: LinkMaker,
    private readonly onNews: (acknowledged?: Parcel) => void,
  ) {
    const configured = parseSettings(settings);
    this.callbacks = new Callbacks(options);
    const onError = (error: WardlineError): void => this.callbacks.error(error);
    this.spool = new Spool(options.storage, patientId, onError);
    this.cloud = new CloudView(configured, this.spool, onError);
    this.sender = new Sender(this.spool, linkFor, {
      publishesPerSecond: options.publishesPerSecond,
      isInEmergency: () => this.alarm !== undefined,
      onProgress: (acknowledged) => this.advance(acknowledged),
      onReceipt: (receipt) => this.read(receipt),
      onError: (error) => {
        this.cloud.noteError(error);
        onError(error);
      },
    });
    this.batcher = new Batcher(this.spool, {
      patientId,
      settings: () => this.cloud.settings,
      batchMs: () => this.batchMs,
      onError,
      canSend: () => this.sender.isCaughtUp,
      onSealed: (events) => this.dispatch(events),
    });
    this.batcher.resume();
    this.isBatchDue = this.spool.open.length > 0;
  }

  /** The graver of the emergencies that the gateway's detector and the cloud's have open. */
  get alarm(): 'medium' | 'high' | undefined {
    const told = this.cloud.receipt?.alarm;
    return told === 'high' ? told : (this.batcher.alarm ?? told);
  }

  private get batchMs(): number {
    const { calmSeconds, alarmSeconds } = this.cloud.settings.sending;
    return this.options.batchMs ?? 1000 * (this.alarm ? Math.min(alarmSeconds, calmSeconds) : calmSeconds);
  }

  add(sample: Sample): void {
    this.batcher.add(sample);
    clearTimeout(this.mergeTimer);
    this.mergeTimer = setTimeout(() => this.batcher.settle(), MERGE_MS);
    this.batchTimer ??= setTimeout(() => {
      this.isBatchDue = true;
      this.advance();
    }, this.batchMs);
  }

  /** Ends the unfinished batch, so that the detector has seen every sample so far. */
  finishBatch(): void {
    this.batcher.finish();
  }

  /** Sends a memo at once, behind the samples so far. */
  send(memo: Memo): void {
    this.batcher.finish();
    this.spool.enclose(memo);
    this.sender.hurry();
  }

  /** Resolves when all has been acknowledged, or the time has run out. */
  async flush(timeoutMs: number): Promise<void> {
    this.batcher.finish();
    this.sender.hurry();
    if (this.spool.parcels.size === 0) return;
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.flushes.delete(done);
        resolve();
      };
      const timer = setTimeout(done, Math.min(timeoutMs, MAX_TIMER_MS));
      this.flushes.add(done);
    });
  }

  close(): void {
    clearTimeout(this.mergeTimer);
    this.sender.close();
    this.spool.save();
    for (const done of this.flushes) done();
  }

  private read(receipt: unknown): void {
    const { batchMs } = this;
    this.cloud.read(receipt);
    // The timer that is running was set for the slower pace.
    this.isBatchDue ||= this.batchMs < batchMs && this.spool.open.length > 0;
    this.advance();
  }

  private advance(acknowledged?: Parcel): void {
    if (acknowledged) this.cloud.noteAcknowledged(acknowledged);
    if (this.isBatchDue && this.sender.isCaughtUp) this.batcher.finish();
    this.onNews(acknowledged);
    if (this.spool.parcels.size === 0) for (const done of this.flushes) done();
  }

  private dispatch(events: readonly WardEvent[]): void {
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;
    this.isBatchDue = false;
    const isAlarm = events.some(({ kind }) => kind === 'emergency');
    if (isAlarm) void Promise.resolve().then(() => this.onNews());
    for (const event of events) this.callbacks.event(event);
    if (isAlarm) this.sender.hurry();
    else this.sender.send();
    this.keepWithinBound();
  }

  /** The oldest go first. Memos, the newest batch, and any that the cloud may already have, are never dropped. */
  private keepWithinBound(): void {
    const { spool } = this;
    let newer = spool.parcels.size;
    for (const parcel of spool.parcels.values()) {
      if (spool.bytes <= this.options.maxSpoolBytes || --newer === 0) return;
      if (parcel.memo || this.sender.inFlight.has(parcel)) continue;
      const { sequence, from, to, samples } = parcel;
      spool.remove(sequence);
      this.callbacks.drop({ sequence, from, to, samples });
    }
  }
}
