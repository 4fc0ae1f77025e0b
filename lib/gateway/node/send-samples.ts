import { setTimeout as sleep } from 'node:timers/promises';
import { parseSettings } from '../../detect/settings.js';
import { readingsOf, type Sample } from '../../vitals/sample.js';
import { ConnectionError, UploadError } from '../errors.js';
import type { HttpsGatewayConfig } from '../https-config.js';
import type { GatewayOptions } from '../options.js';
import { memoryStorage } from '../storage.js';
import type { GatewayCredentials } from './config.js';
import { Gateway } from './gateway.js';

export interface SendOptions extends Pick<GatewayOptions, 'batchMs' | 'publishesPerSecond'> {
  /** Holds each sample until the clock reaches its time. */
  readonly isLive?: boolean;
  readonly signal?: AbortSignal;
  /** Is told how many samples have been handed to the gateway. */
  readonly onProgress?: (samples: number) => void;
}

/** Shorter than a phone's, for someone who is watching the ward page. */
export const LIVE_BATCH_MS = 5000;
const MAX_FAILURES = 3;
/** A recording is read no further ahead of the cloud than this. */
const SAMPLES_PER_FLUSH = 4000;
const POLL_MS = 10;
const MAX_SLEEP_MS = 1000;

/** Plays samples through a gateway. Unlike a phone, it gives up on a cloud that keeps failing. */
export async function sendSamples(
  config: (GatewayCredentials & { readonly settings?: unknown }) | HttpsGatewayConfig,
  samples: Iterable<Sample>,
  { isLive, signal, onProgress, ...pace }: SendOptions = {},
): Promise<void> {
  let failure: Error | undefined;
  const onError = (error: Error): void => {
    if (error instanceof UploadError || (error instanceof ConnectionError && error.failures >= MAX_FAILURES))
      failure ??= error;
  };
  const gateway = Gateway.open(
    { version: 1, settings: {}, ...config },
    // A recording's alarms are past, so the pace for an open one would only multiply the messages.
    {
      ...pace,
      batchMs: pace.batchMs ?? parseSettings(config.settings).sending.calmSeconds * 1000,
      storage: memoryStorage(),
      maxSpoolBytes: Number.POSITIVE_INFINITY,
      onError,
    },
  );
  const waitUntil = async (isDone: () => boolean, wait: () => Promise<unknown>): Promise<void> => {
    while (!isDone()) {
      signal?.throwIfAborted();
      if (failure) throw failure;
      await wait();
    }
  };
  const drain = (): Promise<void> =>
    waitUntil(
      () => gateway.backlog.samples === 0,
      () => gateway.flush(MAX_SLEEP_MS),
    );
  try {
    await waitUntil(
      () => gateway.isConnected,
      () => sleep(POLL_MS),
    );
    let count = 0;
    for (const { time, values } of samples) {
      if (isLive) {
        await waitUntil(
          () => time <= Date.now(),
          () => sleep(Math.min(time - Date.now(), MAX_SLEEP_MS), undefined, { signal }),
        );
      }
      gateway.add(readingsOf(values), time);
      count++;
      onProgress?.(count);
      if (count % SAMPLES_PER_FLUSH === 0) await drain();
    }
    await drain();
    if (failure instanceof UploadError) throw failure;
  } finally {
    await gateway.close(0);
  }
}
