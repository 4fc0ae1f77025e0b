import type { KinesisClient } from '@aws-sdk/client-kinesis';
import { PROBE_PREFIX } from '../ingest/probe-mark.js';
import type { Overflow } from '../watch/watchdog.js';
import { putRecords } from './admin/put-records.js';
import type { QuarantineObjects } from './admin/quarantine-objects.js';

/** Under the SDK's 50 sockets. */
const AT_ONCE = 40;

/** The messages that the IoT rule left in the quarantine because the stream was full. */
export class RuleOverflow implements Overflow {
  constructor(
    private readonly objects: QuarantineObjects,
    private readonly kinesis: KinesisClient,
    private readonly streamName: string,
  ) {}

  async sendOn(isOutOfTime: () => boolean): Promise<number> {
    let count = 0;
    for await (const ids of this.objects.idsIn('rule', AT_ONCE)) {
      const found = await Promise.all(ids.map((id) => this.objects.get(id)));
      // One that can't be read stays for a person.
      const entries = found.flatMap((entry) => (entry?.records ? [entry] : []));
      // An old probe says nothing about the pipeline now.
      const records = entries
        .flatMap((entry) => entry.records ?? [])
        .filter(({ patientId }) => !patientId.startsWith(PROBE_PREFIX));
      await putRecords(this.kinesis, this.streamName, records);
      await Promise.all(entries.map((entry) => this.objects.remove(entry)));
      count += records.length;
      if (isOutOfTime()) break;
    }
    return count;
  }
}
