import type { Socket } from 'node:net';
import { createServer } from 'node:tls';
import { Aedes, type Client, type PublishPacket } from 'aedes';
import { MAX_BATCH_BYTES } from '../../../lib/vitals/batch.js';
import { LOOPBACK } from '../account.js';
import { messageOf } from '../errors.js';
import { listen, listenAgain } from '../listen.js';
import { certificateId, newBrokerIdentity } from './certificates.js';
import type { Registry } from './registry.js';
import type { Request } from './registry-policy.js';
import type { RuleStep } from './rule.js';
import type { RuleMessage } from './sql.js';

/** IoT Core's MQTT endpoint. A message is acknowledged once its rule has run, so a killed stack loses none. */
export class Broker {
  /** Takes an active certificate, for what its policy allows. */
  url = '';
  private readonly certificateOf = new WeakMap<object, string>();
  private readonly rules = new Map<string, RuleStep>();
  private readonly lastOfClient = new WeakMap<Client, Promise<void>>();
  private readonly pending = new Set<Promise<void>>();

  constructor(
    private readonly registry: Registry,
    private readonly warn: (line: string) => void,
  ) {}

  addRule(name: string, step: RuleStep): void {
    this.rules.set(name, step);
  }

  isIdle(): boolean {
    return this.pending.size === 0;
  }

  /** Starts listening, and returns the way to stop. */
  async open(port?: number): Promise<() => Promise<void>> {
    const { authority, port: lastPort } = await this.registry.endpoint();
    const identity = await newBrokerIdentity(authority);
    const aedes = await Aedes.createBroker({
      maxClientsIdLength: 128,
      authenticate: (client, _name, _password, done) =>
        done(null, this.allows(client, 'iot:Connect', `client/${client.id}`)),
      authorizePublish: (client, packet, done) => this.accept(client, packet, done),
      // Basic Ingest reaches no subscriber, and the gateway policy grants no subscription.
      authorizeSubscribe: (_client, _subscription, done) => done(null, null),
    });
    const sockets = new Set<Socket>();
    const track = (socket: Socket): void => void sockets.add(socket.on('close', () => sockets.delete(socket)));
    const tls = { ...identity, ca: authority.cert, requestCert: true, rejectUnauthorized: true, noDelay: true };
    const server = createServer(tls, (socket) => {
      this.certificateOf.set(socket, certificateId(socket.getPeerCertificate().raw));
      track(socket);
      aedes.handle(socket);
    }).on('connection', track);
    this.registry.on('deactivated', (id) => {
      for (const socket of sockets) if (this.certificateOf.get(socket) === id) socket.destroy();
    });
    const close = async (): Promise<void> => {
      server.close();
      await new Promise<void>((resolve) => aedes.close(resolve));
      for (const socket of sockets) socket.destroy();
      await Promise.all(this.pending);
    };
    try {
      const bound = await (port === undefined ? listenAgain(server, lastPort) : listen(server, port));
      await this.registry.setPort(bound);
      this.url = `mqtts://${LOOPBACK}:${bound}`;
    } catch (error) {
      await close();
      throw error;
    }
    return close;
  }

  private allows({ conn, id }: Client, action: Request['action'], resource: string): boolean {
    const isAllowed = this.registry.allows(this.certificateOf.get(conn) ?? '', id, action, resource);
    if (!isAllowed) this.warn(`Closed a connection: its certificate doesn't allow ${action} on ${resource}.`);
    return isAllowed;
  }

  private accept(client: Client | null, packet: PublishPacket, done: (error?: Error | null) => void): void {
    const payload = Buffer.from(packet.payload);
    if (!client || packet.qos === 2 || payload.length > MAX_BATCH_BYTES) {
      this.warn('Closed a connection: IoT Core takes messages of up to 128 KB, at QoS 0 or 1.');
      done(new Error('Message refused'));
      return;
    }
    if (!this.allows(client, 'iot:Publish', `topic/${packet.topic}`)) {
      done(new Error('Not authorized'));
      return;
    }
    packet.retain = false;
    const message = { topic: packet.topic, clientId: client.id, payload, receivedAt: Date.now() };
    const turn = (this.lastOfClient.get(client) ?? Promise.resolve())
      .then(() => this.runRules(message))
      .catch((error) => this.warn(`Dropped a message: ${messageOf(error)}`))
      .then(() => {
        this.pending.delete(turn);
        done();
      });
    this.lastOfClient.set(client, turn);
    this.pending.add(turn);
  }

  private async runRules(message: RuleMessage): Promise<void> {
    const [, ruleName = '', topic = ''] = /^\$aws\/rules\/([^/]+)\/(.*)$/.exec(message.topic) ?? [];
    const step = this.rules.get(ruleName);
    if (!step) throw new Error(`no rule takes the topic ${message.topic}`);
    await step({ ...message, topic });
  }
}
