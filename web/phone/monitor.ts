import {
  type BatteryOwner,
  ConnectionError,
  Gateway,
  type KeyValueStore,
  type SensorReadings,
  StorageError,
  webStorage,
} from '../../lib/gateway/portable.js';
import { LOW_BATTERY_PERCENT } from '../../lib/vitals/memo.js';
import { Dating } from './dating.js';
import { type Facts, unconfirmedSince } from './headline.js';
import { Question } from './question.js';
import { type Enrolment, save, saved } from './saved.js';
import { type Heard, Sensors } from './sensors.js';
import { inWords } from './typed-readings.js';

/** A browser keeps about 5 MB for a site, and the spool can take twice its bound. */
const MAX_SPOOL_BYTES = 1_000_000;
/** A worn sensor that has given no good reading for this long is off. */
const STREAM_GAP_MS = 30_000;
const [LEAST_ASKING_MS, LONGEST_ASKING_MS] = [1500, 30_000];
const MAX_SEEN = 120;
const TROUBLE_SHOWN_MS = 120_000;

/** The patient's gateway and sensors, and what the page knows of them. */
export class Monitor {
  readonly gateway: Gateway;
  readonly sensors: Sensors;
  readonly question: Question = new Question(() => this.gateway);
  readonly lowBatteries: Set<BatteryOwner> = new Set();
  /** A reading that waits for the patient to say that it was taken just now. */
  undated?: SensorReadings;
  spot?: { readonly words: string; readonly at: number; readonly isStored?: true };
  private stream?: { readonly since: number; readonly at: number; readonly readings: SensorReadings };
  private trouble?: { readonly words: string; readonly at: number };
  private readonly datings = new Map<string, Dating>();
  private hasFailed = false;
  private askedAt = Date.now();
  private calledAt = 0;
  private onlineSince = Date.now();

  constructor(
    private readonly enrolment: Enrolment,
    store: KeyValueStore,
  ) {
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
    this.sensors = new Sensors({
      onMeasurement: (heard) => (heard.isStream ? this.takeStream(heard) : this.takeSpot(heard)),
      onBattery: (sensor, percent) => this.takeBattery(sensor, percent),
    });
  }

  get facts(): Facts {
    const { gateway, spot } = this;
    const isOnline = gateway.isConnected || (this.hasFailed ? false : undefined);
    return {
      ...gateway.status,
      now: Date.now(),
      isOnline: navigator.onLine && isOnline,
      onlineSince: this.onlineSince,
      hasBacklog: gateway.backlog.batches > 0,
      expectsStream: Object.values(saved.sensors).some(({ isStream }) => isStream),
      streamSince: this.liveStream?.since,
      spotAt: spot?.isStored ? undefined : spot?.at,
    };
  }

  get liveWords(): string | undefined {
    return this.liveStream && inWords(this.liveStream.readings);
  }

  get troubleWords(): string | undefined {
    return this.trouble && Date.now() - this.trouble.at < TROUBLE_SHOWN_MS ? this.trouble.words : undefined;
  }

  private get liveStream(): typeof this.stream {
    return this.stream && Date.now() - this.stream.at < STREAM_GAP_MS ? this.stream : undefined;
  }

  tell(words: string | undefined): void {
    this.trouble = words === undefined ? undefined : { words, at: Date.now() };
  }

  /** For a reading that was taken just now. The patient waits to see it go, so it is sent at once. */
  send(readings: SensorReadings, words: string = inWords(readings)): void {
    this.gateway.resume();
    this.spot = { words, at: Date.now() };
    this.gateway.add(readings, this.spot.at);
    void this.gateway.flush(0);
    if (readings.weight) save({ lastWeight: readings.weight });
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
    if (!this.gateway.isConnected) this.onlineSince = Date.now();
    const { facts, gateway } = this;
    const { now, call, toldAt = 0, calmMs } = facts;
    const since = call === 'sent' ? Math.max(this.calledAt, this.onlineSince) : unconfirmedSince(facts);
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

  private takeStream({ measurement: { readings, isStored } }: Heard): void {
    if (isStored) return;
    const at = Date.now();
    const live = this.liveStream;
    const good = Object.fromEntries(Object.entries(readings).filter(([, value]) => value));
    if (Object.keys(good).length > 0) {
      // The sensors are back on.
      if (!live) this.gateway.resume();
      this.stream = { since: live?.since ?? at, at, readings: { ...live?.readings, ...good } };
    }
    this.gateway.add(readings, at);
  }

  private takeSpot({ sensorId, bytes, measurement }: Heard): void {
    const sensor = saved.sensors[sensorId];
    const isFirst = !sensor?.seen.length;
    if (sensor && measurement.time !== undefined) {
      // Some devices send their whole memory at every connection.
      const mark = btoa(String.fromCharCode(...new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)));
      if (sensor.seen.includes(mark)) return;
      save({ sensors: { ...saved.sensors, [sensorId]: { ...sensor, seen: [...sensor.seen, mark].slice(-MAX_SEEN) } } });
    }
    if (!inWords(measurement.readings)) {
      this.tell('That reading did not work. Please try again.');
      return;
    }
    this.tell(measurement.isDoubtful && 'Please sit still, check the cuff, and measure again.');
    const dating = this.datings.get(sensorId) ?? this.newDating();
    this.datings.set(sensorId, dating);
    dating.take(measurement, isFirst);
  }

  private newDating(): Dating {
    return new Dating(this.enrolment.at, {
      onPresent: (readings) => this.send(readings),
      onUndated: (readings) => {
        this.undated = readings;
      },
      onStored: (readings, at) => {
        this.gateway.addStored(readings, at);
        if (!(this.spot && this.spot.at > at)) this.spot = { words: inWords(readings), at, isStored: true };
      },
    });
  }
}
