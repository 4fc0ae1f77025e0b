import {
  type BatteryOwner,
  ConnectionError,
  Gateway,
  type KeyValueStore,
  StorageError,
  webStorage,
} from '../../lib/gateway/portable.js';
import { LOW_BATTERY_PERCENT } from '../../lib/vitals/memo.js';
import { type Facts, unconfirmedSince } from './headline.js';
import { Question } from './question.js';
import { type Enrolment, saved } from './saved.js';
import { type Heard, Sensors } from './sensors.js';
import { SpotReadings } from './spot-readings.js';
import { WornReadings } from './worn-readings.js';

/** A browser keeps about 5 MB for a site, and the spool can take twice its bound. */
const MAX_SPOOL_BYTES = 1_000_000;
const [LEAST_ASKING_MS, LONGEST_ASKING_MS] = [1500, 30_000];
const TROUBLE_SHOWN_MS = 120_000;

/** The patient's gateway and sensors, and what the page knows of them. */
export class Monitor {
  readonly gateway: Gateway;
  readonly sensors: Sensors;
  readonly question: Question = new Question(() => this.gateway);
  readonly lowBatteries: Set<BatteryOwner> = new Set();
  readonly worn: WornReadings = new WornReadings();
  readonly spots: SpotReadings;
  private trouble?: { readonly words: string; readonly at: number };
  private hasFailed = false;
  private askedAt = Date.now();
  private calledAt = 0;
  private onlineSince = Date.now();

  constructor(enrolment: Enrolment, store: KeyValueStore) {
    const { token, patientId, settings } = enrolment;
    this.gateway = Gateway.open(
      { version: 1, url: new URL('upload', location.href).href, token, patientId, settings },
      {
        storage: webStorage(store, `wardline.spool.${patientId}`),
        maxSpoolBytes: MAX_SPOOL_BYTES,
        onEvent: (event) => this.question.hear(event),
        onDrop: () => this.tell('This phone is full, and has had to drop your oldest readings.'),
        onError: (error) => {
          if (error instanceof ConnectionError) this.hasFailed = true;
          else if (error instanceof StorageError)
            this.tell('This phone cannot save readings. Please keep this page open.');
        },
      },
    );
    this.spots = new SpotReadings(this.gateway, enrolment.at, (words) => this.tell(words));
    this.sensors = new Sensors({
      onMeasurement: (heard) => (heard.isStream ? this.takeStream(heard) : this.spots.take(heard)),
      onBattery: (sensor, percent) => this.takeBattery(sensor, percent),
    });
  }

  get facts(): Facts {
    const { gateway } = this;
    const spot = this.spots.latest;
    const isOnline = gateway.isConnected || (this.hasFailed ? false : undefined);
    return {
      ...gateway.status,
      now: Date.now(),
      isOnline: navigator.onLine && isOnline,
      onlineSince: this.onlineSince,
      hasBacklog: gateway.backlog.batches > 0,
      expectsStream: Object.values(saved.sensors).some(({ isStream }) => isStream),
      streamSince: this.worn.since,
      spotAt: spot?.kind === 'present' ? spot.at : undefined,
    };
  }

  get troubleWords(): string | undefined {
    return this.trouble && Date.now() - this.trouble.at < TROUBLE_SHOWN_MS ? this.trouble.words : undefined;
  }

  tell(words: string | undefined): void {
    this.trouble = words === undefined ? undefined : { words, at: Date.now() };
  }

  callForHelp(): void {
    this.calledAt = Date.now();
    this.gateway.callForHelp();
    this.question.dismiss();
  }

  takeBattery(of: BatteryOwner, percent: number): void {
    if (percent <= LOW_BATTERY_PERCENT) this.lowBatteries.add(of);
    else this.lowBatteries.delete(of);
    this.gateway.reportBattery(of, percent);
  }

  /** Asks the cloud for news: soon while the patient waits for some, and otherwise only if no upload has brought any. */
  tick(): void {
    this.question.tick();
    this.spots.tick();
    if (!this.gateway.isConnected) this.onlineSince = Date.now();
    const { facts, gateway } = this;
    const { now, call, toldAt = 0, calmMs } = facts;
    const since =
      call === 'sent' || call === 'unconfirmed' ? Math.max(this.calledAt, this.onlineSince) : unconfirmedSince(facts);
    const calmWaitMs = call ? LONGEST_ASKING_MS : calmMs + LONGEST_ASKING_MS;
    const waitMs =
      since === undefined ? calmWaitMs : Math.min(Math.max((now - since) / 4, LEAST_ASKING_MS), LONGEST_ASKING_MS);
    if (!gateway.isConnected || Math.abs(now - Math.max(this.askedAt, since === undefined ? toldAt : 0)) < waitMs)
      return;
    this.askedAt = now;
    if (gateway.backlog.batches > 0) void gateway.flush(0);
    else gateway.refresh();
  }

  close(): void {
    this.sensors.close();
    void this.gateway.close(0);
  }

  private takeStream({ sensorId, measurement: { readings, isStored } }: Heard): void {
    if (isStored) return;
    const at = Date.now();
    const wasOff = this.worn.since === undefined;
    this.worn.take(sensorId, readings, at);
    if (wasOff && this.worn.since !== undefined) this.gateway.resume();
    this.gateway.add(readings, at);
  }
}
