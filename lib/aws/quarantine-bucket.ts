import { PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import type { Quarantine, SetAside } from '../ingest/quarantine.js';

const ENTRY_VERSION = 1;

export class QuarantineBucket implements Quarantine {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
  ) {}

  async put(entry: SetAside): Promise<void> {
    await this.client.send(
      new PutObjectCommand({
        Bucket: this.bucket,
        Key: `${entry.kind}/${entry.patientId}/${entry.name}.json`,
        Body: JSON.stringify({ version: ENTRY_VERSION, ...entry }),
        ContentType: 'application/json',
      }),
    );
  }
}
