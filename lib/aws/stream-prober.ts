import { type IoTDataPlaneClient, PublishCommand } from '@aws-sdk/client-iot-data-plane';
import { type KinesisClient, ListShardsCommand, type ListShardsOutput } from '@aws-sdk/client-kinesis';
import { uploadTopic } from '../vitals/upload.js';
import type { Prober, Shard } from '../watch/probes.js';

export class StreamProber implements Prober {
  constructor(
    private readonly kinesis: KinesisClient,
    private readonly iot: IoTDataPlaneClient,
    private readonly streamName: string,
    private readonly ruleName: string,
  ) {}

  async shards(): Promise<Shard[]> {
    const open: Shard[] = [];
    let NextToken: string | undefined;
    do {
      // Kinesis refuses a stream's name together with a token.
      const page: ListShardsOutput = await this.kinesis.send(
        new ListShardsCommand(NextToken ? { NextToken } : { StreamName: this.streamName }),
      );
      for (const { HashKeyRange: range, SequenceNumberRange: numbers } of page.Shards ?? []) {
        if (!numbers?.EndingSequenceNumber)
          open.push({ from: BigInt(range?.StartingHashKey ?? 0), to: BigInt(range?.EndingHashKey ?? 0) });
      }
      NextToken = page.NextToken;
    } while (NextToken);
    return open;
  }

  async send(probeId: string): Promise<void> {
    await this.iot.send(
      new PublishCommand({ topic: uploadTopic(this.ruleName, probeId), qos: 1, payload: Buffer.from('{}') }),
    );
  }
}
