import { Batcher } from '../../../lib/gateway/batcher.js';
import { Spool } from '../../../lib/gateway/spool.js';
import { memoryStorage } from '../../../lib/gateway/storage.js';
import { sampleOf } from '../../../lib/vitals/sample.js';
import type { VirtualCloud } from './cloud.js';

/** The default rate of publishing. */
const PUBLISH_MS = 20;

/** The real batcher and spool, fed by a body on the virtual clock. `read` gives the readings at a true time, if any. */
export class VirtualGateway {
  /** How far its clock is ahead. */
  clockMs: number;
  /** The true time of the latest sample that it has published. */
  sentUntil = 0;
  /** Is given each batch that leaves, and the means to publish it. */
  publish = (payload: string, put: (payload: string) => void) => put(payload);
  private isOnline = true;
  private isSending = false;
  private readonly spool: Spool;
  private readonly batcher: Batcher;
  /** By sequence number, the true time of each batch's last sample. */
  private readonly ends = new Map<number, number>();
  private lastReadAt = 0;

  constructor(
    private readonly cloud: VirtualCloud,
    private readonly patientId: string,
    readonly name: string,
    read,
    { everySeconds = 2, batchSeconds = 30, clockMs = 0, firstAt = cloud.clock.time } = {},
  ) {
    const { clock } = cloud;
    const onError = (error) => cloud.errors.push(error);
    this.clockMs = clockMs;
    this.spool = new Spool(memoryStorage(), patientId, onError);
    this.batcher = new Batcher(this.spool, {
      patientId,
      settings: () => cloud.parts.settings.defaults,
      batchMs: () => batchSeconds * 1000,
      canSend: () => this.isOnline && !this.isSending,
      onSealed: () => {
        this.ends.set([...this.spool.parcels.keys()].at(-1), this.lastReadAt);
        this.send();
      },
      onError,
    });
    const sample = () => {
      const readings = read(clock.time);
      if (!readings) return;
      this.batcher.add(sampleOf(clock.time + this.clockMs, readings));
      this.lastReadAt = clock.time;
      this.batcher.settle();
      // The gateway's timer would end the batch before the next sample.
      const spanMs = clock.time + this.clockMs - (this.spool.open[0]?.time ?? 0);
      if (this.isOnline && !this.isSending && spanMs + everySeconds * 1000 >= batchSeconds * 1000)
        this.batcher.finish();
    };
    clock.every(everySeconds * 1000, sample, firstAt);
  }

  goOffline() {
    this.isOnline = false;
  }

  goOnline() {
    this.isOnline = true;
    this.batcher.finish();
    this.send();
  }

  private send() {
    if (this.isSending || !this.isOnline || this.spool.parcels.size === 0) return;
    this.isSending = true;
    this.cloud.clock.after(PUBLISH_MS, () => {
      this.isSending = false;
      const [{ sequence, payload }] = this.spool.parcels.values();
      this.publish(payload, (text) => this.cloud.put(this.patientId, this.name, text));
      this.spool.remove(sequence);
      this.sentUntil = this.ends.get(sequence);
      this.ends.delete(sequence);
      this.send();
    });
  }
}
