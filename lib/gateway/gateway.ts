import { ValidationError, validated } from '../validated.js';
import type { BatteryOwner } from '../vitals/memo.js';
import { readingsOf } from '../vitals/sample.js';
import { ReadingError } from './errors.js';
import { type BareConfig, BareConfigSchema, HttpsConfigSchema, type HttpsGatewayConfig } from './https-config.js';
import { httpsTransport } from './https-transport.js';
import { checkedOptions, type FullOptions, type GatewayOptions } from './options.js';
import { checkedSample, type SensorReadings } from './readings.js';
import { RequestLink } from './request-link.js';
import type { LinkMaker } from './uplink.js';
import { Uploader } from './uploader.js';
import { type CallStage, Voice } from './voice.js';

const FLUSH_TIMEOUT_MS = 10_000;

/** What the cloud has yet to acknowledge. A memo counts as a batch. */
export interface Backlog {
  readonly batches: number;
  readonly samples: number;
}

/** What a patient should be shown. Over MQTT it holds only what the gateway knows by itself. Times are by its clock. */
export interface GatewayStatus {
  /** The open emergency, by the gateway's detector or the cloud's. */
  readonly alarm?: 'medium' | 'high';
  readonly call?: CallStage;
  /** The time of the latest sample that the cloud's detector is known to have seen. */
  readonly checkedUntil?: number;
  /** When the cloud last told the gateway any of this. */
  readonly toldAt?: number;
  /** The longest that a sample waits to be sent while nothing happens. */
  readonly calmMs: number;
  readonly pausedUntil?: number;
  /** The pause is this gateway's, and `resume` ends it. */
  readonly isOwnPause: boolean;
  /** The care team has ended the monitoring. */
  readonly isEnded: boolean;
  readonly isRevoked: boolean;
}

/** One patient's gateway. It takes readings from the moment it is opened, with or without a network. */
export class Gateway {
  private readonly uploader: Uploader;
  private readonly voice: Voice;
  private closing?: Promise<Backlog>;

  /** Takes the content of the file that `wardline gateway add --https` wrote, and a `storage`. */
  static open(config: HttpsGatewayConfig | BareConfig, options: GatewayOptions): Gateway {
    const checked = checkedOptions(options);
    return new Gateway(config, checked, requestLinkFor(config, checked));
  }

  protected constructor(
    config: BareConfig,
    private readonly options: FullOptions,
    linkFor: LinkMaker,
  ) {
    this.uploader = new Uploader(
      config,
      options,
      linkFor,
      (acknowledged) => this.closing ?? this.voice.keepUp(acknowledged),
    );
    this.voice = new Voice(this.uploader);
    this.uploader.sender.link.open();
  }

  get isConnected(): boolean {
    return this.uploader.sender.link.isUp;
  }

  get backlog(): Backlog {
    const { parcels, open } = this.uploader.spool;
    let samples = open.length;
    for (const parcel of parcels.values()) samples += parcel.samples;
    return { batches: parcels.size + Math.sign(open.length), samples };
  }

  get status(): GatewayStatus {
    const { receipt, checkedUntil, isRevoked, settings } = this.uploader.cloud;
    const { call, ownPauseUntil } = this.voice;
    const given =
      receipt?.pausedUntil && receipt.pausedUntil > Date.now() && !receipt.isOwnPause ? receipt.pausedUntil : undefined;
    return {
      alarm: this.uploader.alarm,
      call,
      checkedUntil,
      toldAt: receipt?.receivedAt,
      calmMs: this.options.batchMs ?? settings.sending.calmSeconds * 1000,
      pausedUntil: given ?? ownPauseUntil,
      isOwnPause: given === undefined && ownPauseUntil !== undefined,
      isEnded: receipt?.isEnded ?? false,
      isRevoked,
    };
  }

  /** The readings are in the spool when this returns. It throws only a `ReadingError`. */
  add(readings: SensorReadings, time: number | Date = Date.now()): void {
    this.checkOpen();
    this.uploader.add(checkedSample(readings, time));
  }

  /** For a reading from a device's memory. It keeps its own time, however many later ones have been added. */
  addStored(readings: SensorReadings, time: number | Date): void {
    this.checkOpen();
    const sample = checkedSample(readings, time);
    if (sample.values.every(Number.isNaN)) return;
    this.voice.say({ memo: 'stored', time: sample.time, readings: readingsOf(sample.values) });
  }

  /** Raises a `high` alarm, which only a caregiver can end. It goes ahead of any backlog. */
  callForHelp(): void {
    this.checkOpen();
    this.voice.callForHelp();
    if (!this.isConnected) this.refresh();
  }

  /** Tells the nurse what came of asking the patient whether they are all right. It changes no alarm. */
  answer(answer: 'fine' | 'no-answer'): void {
    this.checkOpen();
    if (answer !== 'fine' && answer !== 'no-answer') throw new ValidationError('An answer is "fine" or "no-answer".');
    this.voice.say({ memo: answer });
  }

  /** Pauses monitoring for up to 120 minutes, or until any alarm. Returns false, and does nothing, while one is open. */
  pause(minutes: number): boolean {
    this.checkOpen();
    return this.voice.pause(minutes);
  }

  resume(): void {
    this.checkOpen();
    this.voice.resume();
  }

  /** Call it with each level that is read. A low battery is a maintenance notice. */
  reportBattery(of: BatteryOwner, percent: number): void {
    this.checkOpen();
    this.voice.reportBattery(of, percent);
  }

  /** Asks the cloud for the present `status` and settings, or tries at once to reconnect. It does nothing over MQTT. */
  refresh(): void {
    if (!this.closing) this.uploader.sender.link.refresh?.();
  }

  /** Sends all that it has, and resolves with what is left: nothing, unless the time ran out. */
  async flush(timeoutMs: number = FLUSH_TIMEOUT_MS): Promise<Backlog> {
    checkTimeout(timeoutMs);
    return this.closing ?? this.uploader.flush(timeoutMs).then(() => this.backlog);
  }

  /** Flushes and disconnects. What is left stays in the storage for the next `open`. */
  async close(timeoutMs: number = FLUSH_TIMEOUT_MS): Promise<Backlog> {
    checkTimeout(timeoutMs);
    this.closing ??= this.uploader.flush(timeoutMs).then(() => {
      this.uploader.close();
      return this.backlog;
    });
    return this.closing;
  }

  private checkOpen(): void {
    if (this.closing) throw new ReadingError('The gateway is closed.');
  }
}

/** Checks the config for the link that it makes: over the app's transport, or else HTTPS. */
export function requestLinkFor(config: unknown, { transport }: GatewayOptions): LinkMaker {
  const subject = 'The gateway config';
  if (transport) validated(BareConfigSchema, config, subject);
  const chosen = transport ?? httpsTransport(validated(HttpsConfigSchema, config, subject));
  return (listener) => new RequestLink(chosen, listener);
}

function checkTimeout(timeoutMs: number): void {
  if (typeof timeoutMs !== 'number' || !(timeoutMs >= 0)) {
    throw new ValidationError('The timeout must be a number of milliseconds, from 0.');
  }
}
