import {
  type BatteryOwner,
  decodeMeasurement,
  type Measurement,
  MeasurementError,
} from '../../lib/gateway/portable.js';
import { save, saved } from './saved.js';

/** The standard services, with what the patient calls each, and its characteristics. */
const SERVICES: readonly { id: number; name: string; sensor: BatteryOwner; characteristics: number[] }[] = [
  { id: 0x1822, name: 'Oxygen sensor', sensor: 'oximeter', characteristics: [0x2a5f, 0x2a5e] },
  { id: 0x180d, name: 'Heart sensor', sensor: 'wearable', characteristics: [0x2a37] },
  { id: 0x1810, name: 'Blood pressure cuff', sensor: 'cuff', characteristics: [0x2a35] },
  { id: 0x1809, name: 'Thermometer', sensor: 'thermometer', characteristics: [0x2a1c] },
  { id: 0x181d, name: 'Scales', sensor: 'scale', characteristics: [0x2a9d] },
];
const STREAMS = [0x2a5f, 0x2a37];
const BATTERY = { service: 0x180f, level: 0x2a19 };
/** A cuff is on the air for only a few seconds after a reading, so the tries stay close together. */
const RETRY_MS = 2000;
const BATTERY_EVERY_MS = 600_000;

export interface Heard {
  readonly sensorId: string;
  readonly isStream: boolean;
  readonly bytes: DataView;
  readonly measurement: Measurement;
}

export interface SensorListener {
  onMeasurement(heard: Heard): void;
  onBattery(sensor: BatteryOwner, percent: number): void;
}

export const HAS_BLUETOOTH: boolean = 'bluetooth' in navigator;

/** The patient's Bluetooth sensors. Each is connected again for as long as the page is open. */
export class Sensors {
  private readonly devices = new Map<string, BluetoothDevice>();
  private readonly listening = new WeakSet<BluetoothRemoteGATTCharacteristic>();

  constructor(private readonly listener: SensorListener) {
    // Few browsers have it. In the rest, each sensor needs a tap after the page is opened.
    void navigator.bluetooth?.getDevices?.().then(
      (devices) => {
        for (const device of devices) if (saved.sensors[device.id]) void this.keepConnected(device);
      },
      () => {},
    );
  }

  /** `lost` is one that the page can't look for until it is chosen again. */
  stateOf(id: string): 'connected' | 'looking' | 'lost' {
    const device = this.devices.get(id);
    return !device ? 'lost' : device.gatt?.connected ? 'connected' : 'looking';
  }

  /** Shows the browser's list of sensors. Returns false if none was chosen. */
  async pair(): Promise<boolean> {
    const filters = SERVICES.map(({ id }) => ({ services: [id] }));
    const device = await navigator.bluetooth
      .requestDevice({ filters, optionalServices: [BATTERY.service] })
      .catch(() => {});
    if (!device) return false;
    save({ sensors: { [device.id]: { name: 'Sensor', isStream: false, seen: [] }, ...saved.sensors } });
    void this.keepConnected(device);
    return true;
  }

  forget(id: string): void {
    const { [id]: _, ...sensors } = saved.sensors;
    save({ sensors });
    this.drop(id);
  }

  close(): void {
    for (const id of [...this.devices.keys()]) this.drop(id);
  }

  private drop(id: string): void {
    const device = this.devices.get(id);
    this.devices.delete(id);
    device?.gatt?.disconnect();
  }

  private async keepConnected(device: BluetoothDevice): Promise<void> {
    if (this.devices.get(device.id) === device) return;
    this.devices.set(device.id, device);
    while (this.devices.get(device.id) === device) {
      await this.follow(device).catch(() => device.gatt?.disconnect());
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  /** Connects and subscribes, and resolves when the connection ends. */
  private async follow(device: BluetoothDevice): Promise<void> {
    const server = await device.gatt?.connect();
    if (!server || !this.devices.has(device.id)) throw new Error('It is not wanted.');
    const ended = new Promise((resolve) => device.addEventListener('gattserverdisconnected', resolve, { once: true }));
    const services = await server.getPrimaryServices();
    const serviceOf = (id: number): BluetoothRemoteGATTService | undefined =>
      services.find(({ uuid }) => uuid === BluetoothUUID.canonicalUUID(id));
    const offered = SERVICES.filter(({ id }) => serviceOf(id));
    let isStream = false;
    for (const { id, characteristics } of offered) {
      for (const characteristic of (await serviceOf(id)?.getCharacteristics()) ?? []) {
        const known = characteristics.find((each) => characteristic.uuid === BluetoothUUID.canonicalUUID(each));
        if (known) await this.subscribe(device.id, characteristic, known);
        isStream ||= STREAMS.includes(known ?? 0);
      }
    }
    const [{ name, sensor }] = offered;
    this.remember(device.id, name, isStream);
    const readBattery = (): unknown =>
      serviceOf(BATTERY.service)
        ?.getCharacteristic(BATTERY.level)
        .then((level) => level.readValue())
        .then((bytes) => this.listener.onBattery(sensor, decodeMeasurement(BATTERY.level, bytes).batteryPercent ?? 0))
        .catch(() => {});
    readBattery();
    const timer = setInterval(readBattery, BATTERY_EVERY_MS);
    await ended;
    clearInterval(timer);
  }

  private async subscribe(
    sensorId: string,
    characteristic: BluetoothRemoteGATTCharacteristic,
    id: number,
  ): Promise<void> {
    if (!this.listening.has(characteristic)) {
      this.listening.add(characteristic);
      characteristic.addEventListener('characteristicvaluechanged', () => {
        const bytes = characteristic.value;
        try {
          if (bytes)
            this.listener.onMeasurement({
              sensorId,
              isStream: STREAMS.includes(id),
              bytes,
              measurement: decodeMeasurement(id, bytes),
            });
        } catch (error) {
          if (!(error instanceof MeasurementError)) throw error;
        }
      });
    }
    await characteristic.startNotifications();
  }

  /** A browser may give a sensor a new id each time that the page is opened, so it takes the place of a lost one of its kind. */
  private remember(id: string, name: string, isStream: boolean): void {
    const all = Object.entries(saved.sensors);
    const same = all.filter(
      ([other, sensor]) => other === id || (!this.devices.has(other) && [name, 'Sensor'].includes(sensor.name)),
    );
    const others = Object.fromEntries(all.filter((entry) => !same.includes(entry)));
    save({ sensors: { ...others, [id]: { name, isStream, seen: same.flatMap(([, { seen }]) => seen) } } });
  }
}
