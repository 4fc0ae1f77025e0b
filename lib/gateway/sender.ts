import type { ConnectionError } from './errors.js';
import type { Parcel } from './journal.js';
import type { LinkListener } from './link.js';
import type { Spool } from './spool.js';

/** IoT Core allows 100. Fewer leaves less to send twice when a connection breaks. */
const MAX_IN_FLIGHT = 32;
/** A broker can discard one publish and go on, so each batch is sent again by itself. */
const RESEND_MS = 10_000;
const ACKNOWLEDGEMENT_TIMEOUT_MS = 60_000;
/** The cloud believes a clock that went back only from a batch received later than the one before. */
const REWIND_PAUSE_MS = 20;
/** Gateways come back together after an outage, so a calm one spreads its backlog over this share of it, at most. */
const SPREAD_SHARE = 0.25;
const LONGEST_SPREAD_MS = 150_000;

/** A connection to the broker that comes back by itself. */
export interface Uplink {
  readonly isUp: boolean;
  open(): void;
  publish(payload: string, onAcknowledged: () => void): void;
  drop(cause: Error): void;
  close(): void;
}

export interface SenderOptions {
  readonly publishesPerSecond: number;
  isInEmergency(): boolean;
  /** The link came up, or a batch was acknowledged. */
  onProgress(): void;
  onError(error: ConnectionError): void;
}

/** Drains the spool in order, and removes each batch on its PUBACK. */
export class Sender {
  readonly link: Uplink;
  /** Each with the timer that sends it again. */
  readonly inFlight = new Map<Parcel, NodeJS.Timeout>();
  private nextPublishAt = 0;
  private acknowledgedAt = 0;
  private downSince?: number;
  private spread?: { nextAt: number; readonly stepMs: number; readonly until: number };
  private isHurried = false;
  private pause?: NodeJS.Timeout;
  private patience?: NodeJS.Timeout;

  constructor(
    private readonly spool: Spool,
    linkFor: (listener: LinkListener) => Uplink,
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
    let previous: Parcel | undefined;
    for (const parcel of this.spool.parcels.values()) {
      if (!this.link.isUp || this.inFlight.size >= MAX_IN_FLIGHT) return;
      if (!this.inFlight.has(parcel)) {
        if (previous && (parcel.isRewound || previous.isRewound)) return;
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
    this.patience ??= setTimeout(
      () => this.link.drop(new Error('the broker stopped acknowledging')),
      ACKNOWLEDGEMENT_TIMEOUT_MS,
    );
    this.link.publish(parcel.payload, () => {
      this.acknowledgedAt = performance.now();
      clearTimeout(this.inFlight.get(parcel));
      this.inFlight.delete(parcel);
      this.spool.remove(parcel.sequence);
      if (this.spool.parcels.size === 0) this.isHurried = false;
      if (this.inFlight.size > 0) this.patience?.refresh();
      else this.forget();
      this.advance();
    });
  }

  private advance(): void {
    this.send();
    this.options.onProgress();
  }

  private forget(): void {
    for (const timer of [this.pause, this.patience, ...this.inFlight.values()]) clearTimeout(timer);
    this.patience = undefined;
    this.inFlight.clear();
  }
}
