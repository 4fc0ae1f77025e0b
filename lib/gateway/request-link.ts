import { BATCH_VERSION, type Batch } from '../vitals/batch.js';
import { ConnectionError, reasonOf, UploadError } from './errors.js';
import { type LinkListener, retryDelayMs, type Uplink } from './uplink.js';

/** Carries a gateway's messages to Wardline. The gateway sees to order, retries and backoff. */
export interface Transport {
  /** Resolves once Wardline has the message, with its reply if there is one. It must reject rather than hang. */
  send(message: string): Promise<unknown>;
}

const BAD_MESSAGE = 400;
/** Whatever a server asks for, an alarm mustn't wait longer. */
const LONGEST_RETRY_AFTER_MS = 60_000;

/** A link made of requests. It is up while they succeed, which it finds out with an empty batch. */
export class RequestLink implements Uplink {
  isUp = false;
  /** Requests can overtake each other. */
  readonly window = 1;
  private failures = 0;
  /** Replies to the requests of an earlier attempt are ignored. */
  private attempt = 0;
  private isAsking = false;
  private retry?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly transport: Transport,
    private readonly listener: LinkListener,
  ) {}

  open(): void {
    this.refresh();
  }

  refresh(): void {
    if (this.isAsking) return;
    clearTimeout(this.retry);
    this.isAsking = true;
    const empty: Batch = { version: BATCH_VERSION, sequence: 0, start: Date.now(), offsetsMs: [], signals: {} };
    void this.request(JSON.stringify(empty), () => {
      this.isAsking = false;
      if (this.isUp) return;
      this.isUp = true;
      this.listener.onUp();
    });
  }

  publish(payload: string, onAcknowledged: () => void): void {
    void this.request(payload, () => {
      this.failures = 0;
      onAcknowledged();
    });
  }

  drop(cause: Error): void {
    this.close();
    const askedMs = cause instanceof UploadError ? Math.min(cause.retryAfterMs, LONGEST_RETRY_AFTER_MS) : 0;
    this.retry = setTimeout(() => this.open(), askedMs + retryDelayMs(this.failures++));
    const message = `Can't upload: ${reasonOf(cause).replace(/\.$/, '')}.`;
    this.listener.onDown(new ConnectionError(message, this.failures, { cause }));
  }

  close(): void {
    clearTimeout(this.retry);
    this.attempt++;
    this.isUp = false;
    this.isAsking = false;
  }

  private async request(payload: string, onAcknowledged: () => void): Promise<void> {
    const { attempt } = this;
    let receipt: unknown;
    try {
      // Awaited first, so that a transport that throws at once doesn't call back into the sender.
      receipt = await Promise.resolve().then(() => this.transport.send(payload));
    } catch (cause) {
      if (attempt !== this.attempt) return;
      if (!(cause instanceof UploadError && cause.status === BAD_MESSAGE)) return this.drop(cause as Error);
      this.listener.onRefused(cause);
    }
    if (attempt !== this.attempt) return;
    onAcknowledged();
    if (receipt !== undefined) this.listener.onReceipt(receipt);
  }
}
