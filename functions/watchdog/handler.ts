import { IoTDataPlaneClient } from '@aws-sdk/client-iot-data-plane';
import { KinesisClient } from '@aws-sdk/client-kinesis';
import middy, { type MiddyfiedHandler } from '@middy/core';
import type { Context } from 'aws-lambda';
import { clientConfig } from '../../lib/aws/client-config.js';
import { variable } from '../../lib/aws/lambda/environment.js';
import { messenger } from '../../lib/aws/lambda/messenger.js';
import { dispatcher, dynamo, patients, recordsTable, settings } from '../../lib/aws/lambda/stores-and-queues.js';
import { observed, telemetry } from '../../lib/aws/lambda/telemetry.js';
import { StreamProber } from '../../lib/aws/stream-prober.js';
import { markStore, statusStore } from '../../lib/aws/watch-stores.js';
import { runWatchdog, type WatchdogParts } from '../../lib/watch/watchdog.js';

const parts: WatchdogParts = {
  prober: new StreamProber(
    new KinesisClient(clientConfig()),
    new IoTDataPlaneClient(clientConfig()),
    variable('STREAM_NAME'),
    variable('RULE_NAME'),
  ),
  marks: markStore(dynamo, recordsTable),
  statuses: statusStore(dynamo, recordsTable),
  patients,
  dispatcher,
  messenger,
  settings,
  telemetry,
  now: Date.now,
};

function watchdog(_event: unknown, context: Context): Promise<void> {
  return runWatchdog(parts, Date.now() + context.getRemainingTimeInMillis());
}

export const handler: MiddyfiedHandler<unknown, void> = middy(watchdog).use(observed());
