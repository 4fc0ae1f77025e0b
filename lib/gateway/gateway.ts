import type { WardEvent } from '../alarms/event.js';
import { parseSettings } from '../detect/settings.js';
import { ValidationError } from '../validated.js';
import { Batcher } from './batcher.js';
import { Callbacks } from './callbacks.js';
import { checkedConfig, type GatewayConfig, readGatewayConfig } from './config.js';
import { ReadingError } from './errors.js';
import { fileStorage } from './file-storage.js';
import { Link } from './link.js';
import { checkedOptions, type FullOptions, type GatewayOptions, MAX_TIMER_MS } from './options.js';
import { checkedSample, type SensorReadings } from './readings.js';
import { Sender } from './sender.js';
import { Spool } from './spool.js';

/** How long a sample waits for other sensors' readings of the same millisecond. */
const MERGE_MS = 20;
const FLUSH_TIMEOUT_MS = 10_000;

/** What the broker has yet to acknowledge. */
export interface Backlog {
  readonly batches: number;
  readonly samples: number;
}

/** One patient's gateway. It takes readings from the moment it is opened, with or without a network. */
export class Gateway {
  private readonly callbacks: Callbacks;
  private readonly spool: Spool;
  private readonly sender: Sender;
  private readonly batcher: Batcher;
  private readonly flushes = new Set<() => void>();
  private mergeTimer?: NodeJS.Timeout;
  private batchTimer?: NodeJS.Timeout;
  private isBatchDue = false;
  private closing?: Promise<Backlog>;

  /** Takes the path of the file that `wardline gateway add` wrote, or its content and a `storage`. */
  static open(config: string | GatewayConfig, options: GatewayOptions = {}): Gateway {
    const checked = checkedOptions(options);
    if (typeof config !== 'string') return new Gateway(checkedConfig(config, 'The gateway config'), checked);
    const storage = checked.storage ?? fileStorage(`${config}.spool`);
    return new Gateway(readGatewayConfig(config), { ...checked, storage });
  }

  private constructor(
    config: GatewayConfig,
    private readonly options: FullOptions,
  ) {
    const { storage, batchMs, publishesPerSecond } = options;
    if (!storage) throw new ValidationError('Gateway options: "storage" is needed when the config is not a file.');
    const { patientId } = config;
    const settings = parseSettings(config.settings);
    this.callbacks = new Callbacks(options);
    const onError = this.callbacks.error.bind(this.callbacks);
    this.spool = new Spool(storage, patientId, onError);
    this.sender = new Sender(this.spool, (listener) => new Link(config, listener), {
      publishesPerSecond,
      onError,
      isInEmergency: () => this.batcher.isInEmergency,
      onProgress: () => this.advance(),
    });
    this.batcher = new Batcher(this.spool, {
      patientId,
      settings,
      batchMs,
      onError,
      canSend: () => this.sender.isCaughtUp,
      onSealed: (events) => this.dispatch(events),
    });
    this.batcher.resume();
    this.isBatchDue = this.spool.open.length > 0;
    this.sender.link.open();
  }

  get isConnected(): boolean {
    return this.sender.link.isUp;
  }

  get backlog(): Backlog {
    const { parcels, open } = this.spool;
    let samples = open.length;
    for (const parcel of parcels.values()) samples += parcel.samples;
    return { batches: parcels.size + Math.sign(open.length), samples };
  }

  /** The readings are in the spool when this returns. It throws only a `ReadingError`. */
  add(readings: SensorReadings, time: number | Date = Date.now()): void {
    if (this.closing) throw new ReadingError('The gateway is closed.');
    this.batcher.add(checkedSample(readings, time));
    this.mergeTimer = this.mergeTimer?.refresh() ?? setTimeout(() => this.batcher.settle(), MERGE_MS);
    this.batchTimer ??= setTimeout(() => {
      this.isBatchDue = true;
      this.advance();
    }, this.options.batchMs);
  }

  /** Sends all that it has, and resolves with what is left: nothing, unless the time ran out. */
  async flush(timeoutMs: number = FLUSH_TIMEOUT_MS): Promise<Backlog> {
    checkTimeout(timeoutMs);
    if (this.closing) return this.closing;
    this.batcher.finish();
    this.sender.hurry();
    if (this.spool.parcels.size === 0) return this.backlog;
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.flushes.delete(done);
        resolve(this.backlog);
      };
      const timer = setTimeout(done, Math.min(timeoutMs, MAX_TIMER_MS));
      this.flushes.add(done);
    });
  }

  /** Flushes and disconnects. What is left stays in the storage for the next `open`. */
  async close(timeoutMs: number = FLUSH_TIMEOUT_MS): Promise<Backlog> {
    checkTimeout(timeoutMs);
    this.closing ??= this.flush(timeoutMs).then(() => {
      clearTimeout(this.mergeTimer);
      this.sender.close();
      this.spool.save();
      for (const done of this.flushes) done();
      return this.backlog;
    });
    return this.closing;
  }

  private advance(): void {
    if (this.isBatchDue && this.sender.isCaughtUp) this.batcher.finish();
    if (this.spool.parcels.size === 0) for (const done of this.flushes) done();
  }

  private dispatch(events: readonly WardEvent[]): void {
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;
    this.isBatchDue = false;
    for (const event of events) this.callbacks.event(event);
    if (events.some(({ kind }) => kind === 'emergency')) this.sender.hurry();
    else this.sender.send();
    this.keepWithinBound();
  }

  /** The oldest go first. The newest batch, and any that the broker may already have, are never dropped. */
  private keepWithinBound(): void {
    const { spool } = this;
    let newer = spool.parcels.size;
    for (const parcel of spool.parcels.values()) {
      if (spool.bytes <= this.options.maxSpoolBytes || --newer === 0) return;
      if (this.sender.inFlight.has(parcel)) continue;
      const { sequence, from, to, samples } = parcel;
      spool.remove(sequence);
      this.callbacks.drop({ sequence, from, to, samples });
    }
  }
}

function checkTimeout(timeoutMs: number): void {
  if (typeof timeoutMs !== 'number' || !(timeoutMs >= 0)) {
    throw new ValidationError('The timeout must be a number of milliseconds, from 0.');
  }
}
