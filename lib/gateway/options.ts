import * as v from 'valibot';
import type { WardEvent } from '../alarms/event.js';
import type { WardlineError } from '../errors.js';
import { ValidationError, validated } from '../validated.js';
import type { Transport } from './request-link.js';
import type { SpoolStorage } from './storage.js';

/** A batch that the spool's bound pushed out. Times are in milliseconds since 1970. */
export interface Dropped {
  readonly sequence: number;
  readonly from: number;
  readonly to: number;
  readonly samples: number;
}

export interface GatewayOptions {
  /** Needed unless the config is a file: then it is one beside it, with `.spool` added to its name. */
  readonly storage?: SpoolStorage;
  /** By default what the config names: HTTPS, or in Node MQTT. */
  readonly transport?: Transport;
  /** The most that unacknowledged batches may take. 32 MiB by default. */
  readonly maxSpoolBytes?: number;
  /** The longest that a sample waits to be sent. By default the patient's `sending` settings say. */
  readonly batchMs?: number;
  /** 50 by default. IoT Core's limit is 100, and only a local stack takes more, up to `Infinity`. */
  readonly publishesPerSecond?: number;
  /** The gateway's own detector reported. It needs no network. */
  readonly onEvent?: (event: WardEvent) => unknown;
  /** By default a process warning. */
  readonly onDrop?: (dropped: Dropped) => unknown;
  /** A failure that the gateway works on through. By default a process warning. */
  readonly onError?: (error: WardlineError) => unknown;
}

/** The longest that a timer can wait. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

const atLeastOne = v.pipe(v.number(), v.minValue(1, 'must be at least 1'));
const callback = v.optional(v.function());

const OptionsSchema = v.strictObject({
  storage: v.optional(v.object({ load: v.function(), append: v.function(), replace: v.function() })),
  transport: v.optional(v.object({ send: v.function() })),
  maxSpoolBytes: v.optional(atLeastOne, 32 * 1024 * 1024),
  batchMs: v.optional(v.pipe(atLeastOne, v.maxValue(MAX_TIMER_MS, 'is too long'))),
  publishesPerSecond: v.optional(atLeastOne, 50),
  onEvent: callback,
  onDrop: callback,
  onError: callback,
});

export type FullOptions = GatewayOptions &
  Required<Pick<GatewayOptions, 'storage' | 'maxSpoolBytes' | 'publishesPerSecond'>>;

export function checkedOptions(options: GatewayOptions, defaultStorage?: SpoolStorage): FullOptions {
  const { maxSpoolBytes, publishesPerSecond } = validated(OptionsSchema, options, 'Gateway options');
  const { storage = defaultStorage } = options;
  if (!storage) throw new ValidationError('Gateway options: "storage" is needed when the config is not a file.');
  return { ...options, storage, maxSpoolBytes, publishesPerSecond };
}
