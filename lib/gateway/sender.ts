import type { WardlineError } from '../errors.js';
import type { Parcel } from './journal.js';
import type { Spool } from './spool.js';
import type { LinkMaker, Uplink } from './uplink.js';

/** A broker can discard one publish and go on, so each batch is sent again by itself. */
const RESEND_MS = 10_000;
const ACKNOWLEDGEMENT_TIMEOUT_MS = 60_000;
/** The cloud believes a clock that went back only from a batch received later than the one before. */
const REWIND_PAUSE_MS = 20;
/** Gateways come back together after an outage, so a calm one spreads its backlog over this share of it, at most. */
const SPREAD_SHARE = 0.25;
const LONGEST_SPREAD_MS = 150_000;

type Timer = ReturnType<typeof setTimeout>;

export interface SenderOptions {
  readonly publishesPerSecond: number;
  isInEmergency(): boolean;
  /** The link came up, or this was acknowledged. */
  onProgress(acknowledged?: Parcel): void;
  onReceipt(receipt: unknown): void;
  onError(error: WardlineError): void;
}

/** Drains the spool in order, but for a call for help, and removes each message when it is acknowledged. */
export class Sender {
  readonly link: Uplink;
  /** Each with the timer that sends it again. */
  readonly inFlight: Map<Parcel, Timer> = new Map();
  private nextPublishAt = 0;
  private acknowledgedAt = 0;
  private downSince?: number;
  private spread?: { nextAt: number; readonly stepMs: number; readonly until: number };
  private isHurried = false;
  private pause?: Timer;
  private patience?: Timer;

  constructor(
    private readonly spool: Spool,
    linkFor: LinkMaker,
    private readonly options: SenderOptions,
  ) {
    this.link = linkFor({
      onUp: () => {
        this.spreadBacklog();
        this.advance();
      },
      onDown: (error) => {
        this.downSince ??= performance.now();
        this.forget();
        options.onError(error);
      },
      onReceipt: options.onReceipt,
      onRefused: options.onError,
    });
  }

  get isCaughtUp(): boolean {
    return this.link.isUp && this.inFlight.size === this.spool.parcels.size;
  }

  /** Sends all that is in the spool at full speed, now or when the link is back. */
  hurry(): void {
    this.isHurried = this.spool.parcels.size > 0;
    this.spread = undefined;
    this.send();
  }

  send(): void {
    clearTimeout(this.pause);
    for (const parcel of this.spool.parcels.values())
      if (parcel.memo === 'help' && this.link.isUp && !this.inFlight.has(parcel)) this.publish(parcel);
    let previous: Parcel | undefined;
    for (const parcel of this.spool.parcels.values()) {
      if (!this.link.isUp || this.inFlight.size >= this.link.window) return;
      if (!this.inFlight.has(parcel)) {
        if (previous && (travelsAlone(parcel) || travelsAlone(previous))) return;
        const dueAt = Math.max(
          this.nextPublishAt,
          this.spread ? Math.min(this.spread.nextAt, this.spread.until) : 0,
          parcel.isRewound ? this.acknowledgedAt + REWIND_PAUSE_MS : 0,
        );
        if (dueAt > performance.now()) {
          this.pause = setTimeout(() => this.send(), dueAt - performance.now());
          return;
        }
        if (this.spread) this.spread.nextAt += this.spread.stepMs;
        this.publish(parcel);
      }
      previous = parcel;
    }
  }

  close(): void {
    this.link.close();
    this.forget();
  }

  private spreadBacklog(): void {
    const now = performance.now();
    const spreadMs = Math.min(SPREAD_SHARE * (now - (this.downSince ?? now)), LONGEST_SPREAD_MS);
    // The unfinished batch goes last.
    const stepMs = spreadMs / (this.spool.parcels.size + 1);
    const isCalm = !this.isHurried && !this.options.isInEmergency();
    this.spread = isCalm ? { nextAt: now + Math.random() * stepMs, stepMs, until: now + spreadMs } : undefined;
    this.downSince = undefined;
  }

  private publish(parcel: Parcel): void {
    this.nextPublishAt = performance.now() + 1000 / this.options.publishesPerSecond;
    this.inFlight.set(
      parcel,
      setTimeout(() => {
        this.inFlight.delete(parcel);
        this.send();
      }, RESEND_MS),
    );
    if (this.patience === undefined) this.bePatient();
    this.link.publish(parcel.payload, () => {
      this.acknowledgedAt = performance.now();
      clearTimeout(this.inFlight.get(parcel));
      this.inFlight.delete(parcel);
      this.spool.remove(parcel.sequence);
      if (this.spool.parcels.size === 0) this.isHurried = false;
      if (this.inFlight.size > 0) this.bePatient();
      else this.forget();
      this.advance(parcel);
    });
  }

  private bePatient(): void {
    clearTimeout(this.patience);
    this.patience = setTimeout(() => this.link.drop(new Error('it stopped acknowledging')), ACKNOWLEDGEMENT_TIMEOUT_MS);
  }

  private advance(acknowledged?: Parcel): void {
    this.send();
    this.options.onProgress(acknowledged);
  }

  private forget(): void {
    for (const timer of [this.pause, this.patience, ...this.inFlight.values()]) clearTimeout(timer);
    this.patience = undefined;
    this.inFlight.clear();
  }
}

/** Its meaning depends on its place, and messages that are in flight together can change places. */
function travelsAlone({ isRewound, memo }: Parcel): boolean {
  return isRewound || memo !== undefined;
}
