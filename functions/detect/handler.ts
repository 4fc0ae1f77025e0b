import { S3Client } from '@aws-sdk/client-s3';
import { clientConfig } from '../../lib/aws/client-config.js';
import { variable } from '../../lib/aws/lambda/environment.js';
import { dispatcher, dynamo, lists, patients, recordsTable, settings } from '../../lib/aws/lambda/stores-and-queues.js';
import { telemetry } from '../../lib/aws/lambda/telemetry.js';
import { QuarantineBucket } from '../../lib/aws/quarantine-bucket.js';
import { markStore } from '../../lib/aws/watch-stores.js';
import { type DetectHandler, detectHandler } from './detect.js';

export const handler: DetectHandler = detectHandler({
  patients,
  marks: markStore(dynamo, recordsTable),
  quarantine: new QuarantineBucket(new S3Client(clientConfig()), variable('QUARANTINE_BUCKET')),
  lists,
  dispatcher,
  settings,
  telemetry,
  now: Date.now,
});
