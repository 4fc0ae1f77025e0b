// What a gateway does with a broker that loses a publish, and with a backlog.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Gateway } from '../../lib/gateway/gateway.js';
import { checkedOptions } from '../../lib/gateway/options.js';
import { memoryStorage } from '../../lib/gateway/storage.js';
import { sizingFor } from '../../lib/plan/sizing.js';
import { Random } from '../../lib/simulate/random.js';
import { START } from '../support/samples.js';
import { course } from '../support/virtual/body.js';

const broker = { links: [], publishes: [], isDiscarded: (_publish) => false };

/** For the real gateway: a link that needs no certificate, and keeps virtual time. */
class Link {
  isUp = false;
  window = 32;
  constructor(
    readonly config,
    readonly listener,
  ) {
    broker.links.push(this);
  }
  open() {
    this.isUp = true;
    this.listener.onUp();
  }
  drop(cause) {
    this.isUp = false;
    this.listener.onDown(cause);
  }
  close() {}
  publish(payload, onAcknowledged) {
    const publish = { at: Date.now(), patientId: this.config.patientId, bytes: payload.length, ...JSON.parse(payload) };
    broker.publishes.push(publish);
    if (!broker.isDiscarded(publish)) setTimeout(onAcknowledged, 50);
  }
}

beforeEach(() => {
  vi.useFakeTimers({ now: START });
  const random = new Random(1);
  vi.spyOn(Math, 'random').mockImplementation(() => random.next());
  Object.assign(broker, { links: [], publishes: [], isDiscarded: () => false });
});
afterEach(() => vi.useRealTimers().restoreAllMocks());

function open(patientId: string) {
  const config = { patientId, settings: {} };
  const options = checkedOptions({ storage: memoryStorage(), onError() {} });
  return new Gateway(config, options, (listener) => new Link(config, listener));
}

function wear(patientId: string, read) {
  const gateway = open(patientId);
  setInterval(() => gateway.add(read(Date.now())), 1000);
  return gateway;
}

it('the broker discards one publish and acknowledges later ones: that batch is sent again on the same connection', () => {
  broker.isDiscarded = ({ sequence }) => sequence === 1 && broker.publishes.length === 2;
  const gateway = wear('p', course());
  vi.advanceTimersByTime(125_000);
  expect(broker.publishes.map(({ sequence }) => sequence)).toEqual([0, 1, 1, 2, 3]);
  expect(gateway.backlog.batches).toBeLessThanOrEqual(1);
});

it("a long backlog goes out at half of IoT Core's rate, however much it is hurried", () => {
  const gateway = open('p');
  for (let second = 0; second < 24_000; second++) gateway.add(course()(second * 1000), second * 1000);
  void gateway.flush();
  vi.advanceTimersByTime(999);
  expect(broker.publishes).toHaveLength(50);
});

it("gateways return together after ten minutes: an alarm's backlog goes at once, and 10,000 calm ones would fit the stream", () => {
  const SAMPLED = 30;
  wear('ill', course({ '00:05': { spo2: 75 } }));
  for (let i = 0; i < SAMPLED; i++) wear(`calm-${i}`, course());
  for (const link of broker.links) link.drop(new Error('outage'));
  vi.advanceTimersByTime(600_000);
  const backAt = Date.now();
  for (const link of broker.links) link.open();
  vi.advanceTimersByTime(180_000);

  const isOld = ({ start }) => start < backAt;
  const backlog = (id) => broker.publishes.filter((publish) => publish.patientId.startsWith(id) && isOld(publish));
  expect(Math.max(...backlog('ill').map(({ at }) => at)) - backAt).toBeLessThan(1000);
  expect(backlog('calm')).toHaveLength(2 * SAMPLED);
  // In base64, over windows long enough that this sample of gateways stands for them all.
  const bytesPerSecond = (from) =>
    broker.publishes.reduce((sum, { at, bytes }) => sum + (at >= from && at < from + 60_000 ? (bytes * 4) / 3 : 0), 0) /
    60;
  const peak = Math.max(...[0, 1, 2].map((window) => bytesPerSecond(backAt + window * 60_000)));
  expect((peak * 10_000) / SAMPLED).toBeLessThan(sizingFor(10_000).shards * 1e6);
});
