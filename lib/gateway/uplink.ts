import type { ConnectionError, UploadError } from './errors.js';

/** A connection to the cloud that comes back by itself. */
export interface Uplink {
  readonly isUp: boolean;
  /** How many messages may await their acknowledgement. */
  readonly window: number;
  open(): void;
  publish(payload: string, onAcknowledged: () => void): void;
  /** Asks for a receipt now, without waiting for the next try if the link is down. */
  refresh?(): void;
  /** Gives up this connection, and tries again later. */
  drop(cause: Error): void;
  close(): void;
}

export interface LinkListener {
  onUp(): void;
  onDown(error: ConnectionError): void;
  /** What the cloud replied, unchecked. It comes after the message's acknowledgement. */
  onReceipt(receipt: unknown): void;
  /** The message is bad, and is acknowledged so that it holds up no other. */
  onRefused(error: UploadError): void;
}

export type LinkMaker = (listener: LinkListener) => Uplink;

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;

/** Half to all of a ceiling that doubles with each failure, so that gateways don't come back in step. */
export function retryDelayMs(earlierFailures: number): number {
  return (Math.min(FIRST_RETRY_MS * 2 ** earlierFailures, LONGEST_RETRY_MS) * (1 + Math.random())) / 2;
}
