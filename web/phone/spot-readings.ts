import type { Gateway, SensorReadings } from '../../lib/gateway/portable.js';
import { sound } from '../parts/tones.js';
import { Dating } from './dating.js';
import { save, saved } from './saved.js';
import type { Heard } from './sensors.js';
import { inWords, isUnusual } from './typed-readings.js';

const MAX_SEEN = 120;
/** A device with no clock that sends the same bytes this soon again has only reconnected. */
const RECONNECTED_MS = 3_600_000;
/** With no word from the patient, an undated reading is sent after the first if it is unusual, and else dropped after the second. */
const [UNUSUAL_WAIT_MS, LONGEST_WAIT_MS] = [60_000, 600_000];
/** A pause that is heard of this soon after a reading was probably in force when it was taken. */
const PAUSE_NEWS_MS = 60_000;

export interface Spot {
  readonly words: string;
  readonly at: number;
  /** It came from a device's memory, or in a pause in which the cloud ignores it. */
  readonly kind: 'present' | 'stored' | 'unwatched';
}

/** Readings that are taken now and then: typed, or from a cuff, a scale, a thermometer or a spot check. */
export class SpotReadings {
  latest?: Spot;
  /** It waits for the patient to say whether it was taken just now. */
  undated?: { readonly readings: SensorReadings; readonly at: number };
  private readonly datings = new Map<string, Dating>();
  private readonly lastHeard = new Map<string, number>();

  constructor(
    private readonly gateway: Gateway,
    private readonly enrolledAt: number,
    private readonly tell: (trouble: string | undefined) => void,
  ) {}

  /** For a reading that was taken just now. The patient waits to see it go, so it is sent at once. */
  send(readings: SensorReadings, words: string = inWords(readings)): void {
    this.gateway.resume();
    this.latest = { words, at: Date.now(), kind: 'present' };
    this.gateway.add(readings, this.latest.at);
    void this.gateway.flush(0);
    if (readings.weight) save({ lastWeight: readings.weight });
  }

  take({ sensorId, bytes, measurement }: Heard): void {
    const sensor = saved.sensors[sensorId];
    const mark = btoa(String.fromCharCode(...new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)));
    const isRepeat = sensor?.seen.includes(mark);
    // Some devices send their whole memory at every connection.
    if (isRepeat && (!measurement.isClockUnset || Date.now() - (this.lastHeard.get(mark) ?? 0) < RECONNECTED_MS))
      return;
    if (measurement.isClockUnset) this.lastHeard.set(mark, Date.now());
    if (sensor && !isRepeat && (measurement.time !== undefined || measurement.isClockUnset))
      save({ sensors: { ...saved.sensors, [sensorId]: { ...sensor, seen: [...sensor.seen, mark].slice(-MAX_SEEN) } } });
    if (inWords(measurement.readings)) {
      this.tell(measurement.isDoubtful && 'Please sit still, check the cuff, and measure again.');
      this.datingOf(sensorId).take(measurement, { isFirst: !sensor?.seen.length, isRepeat });
    } else this.tell('That reading did not work. Please try again.');
  }

  settleUndated(isNew: boolean): void {
    if (this.undated && isNew) this.send(this.undated.readings);
    this.undated = undefined;
  }

  tick(): void {
    const { undated, latest } = this;
    const now = Date.now();
    const isWorrying = undated !== undefined && isUnusual(undated.readings);
    if (undated && now - undated.at >= (isWorrying ? UNUSUAL_WAIT_MS : LONGEST_WAIT_MS)) this.settleUndated(isWorrying);
    const { pausedUntil, isOwnPause, isEnded } = this.gateway.status;
    if (latest?.kind === 'present' && now - latest.at < PAUSE_NEWS_MS && (isEnded || (pausedUntil && !isOwnPause)))
      this.latest = { ...latest, kind: 'unwatched' };
  }

  private datingOf(sensorId: string): Dating {
    const dating =
      this.datings.get(sensorId) ??
      new Dating(this.enrolledAt, {
        onPresent: (readings) => this.send(readings),
        onUndated: (readings) => {
          this.undated = { readings, at: Date.now() };
          sound('medium');
        },
        onStored: (readings, at) => {
          this.gateway.addStored(readings, at);
          if (!(this.latest && this.latest.at > at)) this.latest = { words: inWords(readings), at, kind: 'stored' };
        },
      });
    this.datings.set(sensorId, dating);
    return dating;
  }
}
