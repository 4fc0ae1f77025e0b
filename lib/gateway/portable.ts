// The `wardline/gateway` entry in browsers and React Native. Nothing that it imports uses Node.
export type { WardEvent } from '../alarms/event.js';
export { WardlineError } from '../errors.js';
export { ValidationError } from '../validated.js';
export type { BatteryOwner } from '../vitals/memo.js';
export { decodeMeasurement } from './bluetooth/decode-measurement.js';
export type { Measurement } from './bluetooth/measurement.js';
export {
  CallbackError,
  ConnectionError,
  GatewayConfigError,
  MeasurementError,
  ReadingError,
  StorageError,
  UploadError,
} from './errors.js';
export { type Backlog, Gateway, type GatewayStatus } from './gateway.js';
export type { HttpsGatewayConfig } from './https-config.js';
export { httpsTransport } from './https-transport.js';
export type { Dropped, GatewayOptions } from './options.js';
export type { SensorReadings } from './readings.js';
export type { Transport } from './request-link.js';
export { memoryStorage, type SpoolStorage } from './storage.js';
export { type KeyValueStore, webStorage } from './web-storage.js';
