import { SENSOR_NAMES } from '../../vitals/sensors.js';
import { adding, EMPTY, membersOf, type SignalSet, signalSet, sizeOf } from '../../vitals/signal-set.js';
import { SIGNAL_NAMES } from '../../vitals/signals.js';
import type { Settings } from '../settings.js';

export const CUFF: number = SENSOR_NAMES.indexOf('cuff');

/** Which of a patient's sensors gives which signal. Both go by their positions in their tables. */
export class SensorMap {
  /** The sensors that have a signal. */
  readonly inUse: readonly number[];
  private readonly sensorBySignal: readonly number[];
  private readonly signalsBySensor: readonly SignalSet[];

  constructor(sensors: Settings['sensors']) {
    this.sensorBySignal = SIGNAL_NAMES.map((name) => SENSOR_NAMES.indexOf(sensors[name]));
    this.signalsBySensor = SENSOR_NAMES.map((sensor) =>
      signalSet(...SIGNAL_NAMES.filter((name) => sensors[name] === sensor)),
    );
    this.inUse = [...new Set(this.sensorBySignal)];
  }

  signalsOf(sensor: number): SignalSet {
    return this.signalsBySensor[sensor];
  }

  /** The signals that share a sensor with this one, itself among them. */
  siblingsOf(signal: number): SignalSet {
    return this.signalsBySensor[this.sensorBySignal[signal]];
  }

  areOnOneSensor(signal: number, other: number): boolean {
    return this.sensorBySignal[signal] === this.sensorBySignal[other];
  }

  isOnCuff(signal: number): boolean {
    return this.sensorBySignal[signal] === CUFF;
  }

  countSensors(signals: SignalSet): number {
    return sizeOf(membersOf(signals).reduce((sensors, at) => adding(sensors, this.sensorBySignal[at]), EMPTY));
  }
}
