import { setTimeout as sleep } from 'node:timers/promises';
import { IoTDataPlaneClient } from '@aws-sdk/client-iot-data-plane';
import { KinesisClient } from '@aws-sdk/client-kinesis';
import middy, { type MiddyfiedHandler } from '@middy/core';
import type { Context } from 'aws-lambda';
import { QuarantineObjects } from '../../lib/aws/admin/quarantine-objects.js';
import { clientConfig } from '../../lib/aws/client-config.js';
import { variable } from '../../lib/aws/lambda/environment.js';
import { messenger } from '../../lib/aws/lambda/messenger.js';
import { dispatcher, dynamo, patients, recordsTable, settings } from '../../lib/aws/lambda/stores-and-queues.js';
import { observed, telemetry } from '../../lib/aws/lambda/telemetry.js';
import { RuleOverflow } from '../../lib/aws/rule-overflow.js';
import { StreamProber } from '../../lib/aws/stream-prober.js';
import { markStore, statusStore } from '../../lib/aws/watch-stores.js';
import { runWatchdog, type WatchdogParts } from '../../lib/watch/watchdog.js';

const kinesis = new KinesisClient(clientConfig());
const parts: WatchdogParts = {
  prober: new StreamProber(
    kinesis,
    new IoTDataPlaneClient(clientConfig()),
    variable('STREAM_NAME'),
    variable('RULE_NAME'),
  ),
  overflow: new RuleOverflow(
    new QuarantineObjects(clientConfig(), variable('QUARANTINE_BUCKET')),
    kinesis,
    variable('STREAM_NAME'),
  ),
  marks: markStore(dynamo, recordsTable),
  statuses: statusStore(dynamo, recordsTable),
  patients,
  dispatcher,
  messenger,
  settings,
  telemetry,
  now: Date.now,
  sleep,
};

function watchdog(_event: unknown, context: Context): Promise<void> {
  return runWatchdog(parts, Date.now() + context.getRemainingTimeInMillis());
}

export const handler: MiddyfiedHandler<unknown, void> = middy(watchdog).use(observed());
