// The `wardline/gateway` entry in Node: all of the portable one, with files and MQTT.
export type { GatewayConfig } from './node/config.js';
export { fileStorage } from './node/file-storage.js';
export { Gateway } from './node/gateway.js';
export * from './portable.js';
