import { type KinesisClient, PutRecordCommand } from '@aws-sdk/client-kinesis';
import type { Upload } from '../vitals/upload.js';

/** Writes the same record, under the same key, as the IoT rule. */
export class UploadStream {
  constructor(
    private readonly client: KinesisClient,
    private readonly streamName: string,
  ) {}

  async put(upload: Upload): Promise<void> {
    const Data = Buffer.from(JSON.stringify(upload));
    await this.client.send(new PutRecordCommand({ StreamName: this.streamName, PartitionKey: upload.patientId, Data }));
  }
}
