import type { MqttClient } from 'mqtt';
import { uploadTopic } from '../../vitals/upload.js';
import { ConnectionError, reasonOf } from '../errors.js';
import { type LinkListener, retryDelayMs, type Uplink } from '../uplink.js';
import type { GatewayCredentials } from './config.js';

const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_SECONDS = 30;
/** A broker that refuses a publish does accept the connection first, so connecting alone proves nothing. */
const PROVEN_MS = 60_000;

/** A connection that comes back. Each attempt has a new client, so nothing is resent but from the spool. */
export class MqttLink implements Uplink {
  /** IoT Core allows 100. Fewer leaves less to send twice when a connection breaks. */
  readonly window = 32;
  private isOpening = false;
  private client?: MqttClient;
  private upSince?: number;
  private failures = 0;
  private retry?: NodeJS.Timeout;

  constructor(
    private readonly credentials: GatewayCredentials,
    private readonly listener: LinkListener,
  ) {}

  get isUp(): boolean {
    return this.upSince !== undefined;
  }

  /** The client is loaded only now, so that an app that uploads over HTTPS needn't install it. */
  open(): void {
    this.isOpening = true;
    import('mqtt')
      .then(({ default: mqtt }) => this.isOpening && this.connect(mqtt.connect))
      .catch((cause: Error) => this.isOpening && this.drop(cause));
  }

  private connect(connect: typeof import('mqtt').connect): void {
    const { url, clientId, cert, key, ca } = this.credentials;
    const timing = { reconnectPeriod: 0, connectTimeout: CONNECT_TIMEOUT_MS, keepalive: KEEP_ALIVE_SECONDS };
    const client = connect(url, { clientId, cert, key, ca, ...timing });
    this.client = client;
    const fail = (cause: Error): void => {
      if (this.client === client) this.drop(cause);
    };
    client.on('error', fail);
    client.on('close', () => fail(new Error('the connection closed; check that the gateway has not been revoked')));
    client.on('connect', () => {
      if (this.client !== client) return;
      this.upSince = performance.now();
      this.listener.onUp();
    });
  }

  publish(payload: string, onAcknowledged: () => void): void {
    const { client, credentials } = this;
    client?.publish(uploadTopic(credentials.ruleName, credentials.patientId), payload, { qos: 1 }, (cause) => {
      if (this.client !== client) return;
      if (cause) this.drop(cause);
      else {
        this.failures = 0;
        onAcknowledged();
      }
    });
  }

  drop(cause: Error): void {
    if (this.upSince !== undefined && performance.now() - this.upSince > PROVEN_MS) this.failures = 0;
    const what = this.isUp ? 'Lost the connection to' : "Can't connect to";
    this.close();
    this.retry = setTimeout(() => this.open(), retryDelayMs(this.failures++));
    const message = `${what} ${this.credentials.url}: ${reasonOf(cause).trim()}.`;
    this.listener.onDown(new ConnectionError(message, this.failures, { cause }));
  }

  close(): void {
    const { client } = this;
    clearTimeout(this.retry);
    this.isOpening = false;
    this.client = undefined;
    this.upSince = undefined;
    client?.end(true);
  }
}
